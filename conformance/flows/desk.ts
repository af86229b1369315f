import type { Person } from "../person.ts";
import type { Flow } from "./flow.ts";

// Everyday work on products, posts and tasks. These are the flows that `bugs` puts to the test.

const row = (name: string) => `:is(tr, li):has(:text-is("${name}"))`;

async function addProducts(person: Person, ...products: string[][]): Promise<void> {
  for (const [name = "", price = "", category] of products) {
    await person.click("text=New product");
    await person.type("#product_name", name);
    await person.type("#product_price", price);
    if (category) await person.select("#product_category", category);
    await person.click("text=Save product");
  }
}

async function addPosts(person: Person, ...posts: string[][]): Promise<void> {
  for (const [title = "", author = "", body] of posts) {
    await person.click("text=New post");
    await person.type("#post_title", title);
    await person.type("#post_author", author);
    if (body) await person.type("#post_body", body);
    await person.click("text=Save post");
    await person.click("text=All posts");
  }
}

const [KITE, RAKE, BOX, HOSE] = [
  ["Kite", "12.50", "Toys"],
  ["Rake", "9", "Garden"],
  ["Box kite", "30", "Toys"],
  ["Hose", "18"],
] as [string[], string[], string[], string[]];
const [TIDES, MAPS, SPRING, OWLS] = [
  ["Tides", "Noor", "High at six"],
  ["Old maps", "Ines"],
  ["Spring tides", "Wen"],
  ["Owls", "Kofi"],
] as [string[], string[], string[], string[]];

const on =
  (table: string, prepare?: Flow["act"]) =>
  (name: string, act: Flow["act"]): Flow => ({
    name: `desk-${table}-${name}`,
    start: `/desk/${table}`,
    async act(person) {
      await prepare?.(person);
      await act(person);
    },
  });
const products = on("products");
const posts = on("posts");
const tasks = on("tasks", async (person) => {
  for (const name of ["Buy milk", "Call Ines", "Pay rent"]) {
    await person.type("#name", name);
    await person.click("#task-form button");
  }
  await person.reload();
});

export const desk: Flow[] = [
  products("create", async (person) => {
    await person.click("text=New product");
    await person.type("#product_name", "Stunt kite");
    await person.type("#product_price", "12.50");
    await person.select("#product_category", "Toys");
    await person.click("#product_in_stock");
    await person.type("#product_supplier", "Windward");
    await person.click("text=Save product");
  }),
  products("invalid", async (person) => {
    await person.click("text=New product");
    await person.type("#product_name", "K");
    await person.click("text=Save product");
  }),
  products("edit", async (person) => {
    await addProducts(person, RAKE, KITE);
    await person.click(`${row("Kite")} >> text=Edit`);
    await person.type("#product_price", "14");
    await person.click("#product_in_stock");
    await person.click("text=Save product");
  }),
  products("delete", async (person) => {
    await addProducts(person, RAKE, KITE);
    await person.click(`${row("Kite")} >> text=Delete`);
  }),
  products("show", async (person) => {
    await addProducts(person, RAKE, HOSE);
    await person.click(`${row("Hose")} >> text=Show`);
  }),
  products("search", async (person) => {
    await addProducts(person, KITE, RAKE, BOX);
    await person.type("#q", "kite");
  }),
  products("filter", async (person) => {
    await addProducts(person, KITE, RAKE);
    await person.select("#category", "Garden");
  }),
  products("sort", async (person) => {
    await addProducts(person, HOSE, BOX, RAKE);
    await person.click("text=Cheapest first");
  }),
  products("page", async (person) => {
    await addProducts(person, KITE, RAKE, BOX, HOSE);
    await person.click("text=Next");
  }),
  posts("create", async (person) => {
    await person.click("text=New post");
    await person.type("#post_title", "Spring tides");
    await person.type("#post_author", "Noor");
    await person.type("#post_body", "High at six");
    await person.click("#post_published");
    await person.click("text=Save post");
  }),
  posts("invalid", async (person) => {
    await person.click("text=New post");
    await person.type("#post_title", "T");
    await person.click("text=Save post");
  }),
  posts("edit", async (person) => {
    await addPosts(person, MAPS, TIDES);
    await person.click(`${row("Tides")} >> text=Edit`);
    await person.type("#post_title", "Currents");
    await person.type("#post_author", "Kofi");
    await person.click("text=Save post");
  }),
  posts("delete", async (person) => {
    await addPosts(person, MAPS, OWLS);
    await person.click(`${row("Owls")} >> text=Delete`);
  }),
  posts("publish", async (person) => {
    await addPosts(person, MAPS, OWLS);
    await person.click(`${row("Owls")} >> text=Publish`);
  }),
  posts("search", async (person) => {
    await addPosts(person, MAPS, SPRING);
    await person.type("#q", "tides");
    await person.click("text=Find");
  }),
  posts("sort", async (person) => {
    await addPosts(person, SPRING, MAPS, OWLS);
    await person.click("text=By title");
  }),
  posts("page", async (person) => {
    await addPosts(person, TIDES, MAPS, SPRING, OWLS);
    await person.click("text=Next");
  }),
  posts("export", async (person) => {
    await addPosts(person, OWLS);
    await person.click("text=Export");
  }),
  posts("invite", async (person) => {
    await person.type("#email", "wen@example.com");
    await person.click("button:text('Invite')");
    await person.visit("/dev/mailbox");
  }),
  tasks("complete", (person) => person.click(`${row("Call Ines")} >> input`)),
  tasks("star", (person) => person.click(`${row("Call Ines")} >> text=Star`)),
  tasks("raise", (person) => person.click(`${row("Call Ines")} >> text=Up`)),
  tasks("postpone", (person) => person.click(`${row("Call Ines")} >> text=Postpone`)),
  tasks("clear", async (person) => {
    await person.click(`${row("Pay rent")} >> input`);
    await person.click("text=Clear finished");
  }),
];
