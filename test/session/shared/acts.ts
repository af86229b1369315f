import { expect, test } from "vitest";
import { SEEDED_USER } from "../../app/store.ts";
import { demo, failure, site } from "../drivers.ts";

const photo = { name: "lamp.png", content: Buffer.from("pixels") };

const LAMP = [
  ["product[name]", "Lamp"],
  ["product[description]", "Tall\r\nand thin"],
  ["product[price]", "12.5"],
  ["product[category]", "lighting"],
  ["product[materials][]", "brass"],
  ["product[materials][]", "oak"],
  ["product[shipping]", "express"],
  ["product[channels][]", "showroom"],
  ["product[photo]", "lamp.png"],
  ["product[in_stock]", "false"],
  ["product[in_stock]", "true"],
];

const posted = (app) =>
  app.requests.find(({ method }) => method === "POST").params.filter(([, value]) => value);

export function acts(visit) {
  test("fills every kind of field by its label", async () => {
    const app = await demo();
    await visit(app.url)
      .clickLink("Products")
      .clickLink("New Product")
      .within("#product-form", (form) =>
        form.fillIn("Name", "Lamp").fillIn("Description", "Tall\nand thin").fillIn("Price", 12.5),
      )
      .select("Category", "Lighting")
      .select("Materials", ["Oak", { value: "brass" }])
      .choose("Express")
      .check("Online")
      .check("Showroom")
      .uncheck("Online")
      .upload("Photo", photo)
      .check("In stock")
      .check("In stock")
      .assertHas("input", { label: "Name", value: "Lamp" })
      .assertHas("select", { selected: "Lighting", count: 1 })
      .assertHas("[type=checkbox]", { checked: true, count: 2 })
      .clickButton("Save Product")
      .assertRedirect("/products/*")
      .assertPath("/products/*")
      .assertHas("h1", { text: "Lamp", exact: true });
    expect(posted(app)).toEqual(LAMP);
  });

  test("submits a whole form from nested values", async () => {
    const app = await demo();
    const product = {
      name: "Lamp",
      description: "Tall\nand thin",
      price: 12.5,
      category: "Lighting",
      materials: ["brass", "oak"],
      shipping: "express",
      channels: ["Showroom"],
      photo,
      in_stock: true,
    };
    const session = await visit(`${app.url}/products/new`, { wait: 0 });
    expect(await failure(session.fillForm("#product-form", { product: { nmae: "x" } }))).toMatch(
      /no field named "product\[nmae\]". It has:\n {2}"product\[name\]"/,
    );
    expect(await failure(session.fillForm("form", { "product[shipping]": "owl" }))).toContain(
      'has no choice "owl"',
    );
    await session.submitForm("#product-form", { product }).assertText("Lamp");
    expect(posted(app)).toEqual(LAMP);
  });

  test("deletes the row with a text through its data-method link, unless told to dismiss", async () => {
    const app = await demo();
    const remove = (options?) => (row) => row.clickLink("Delete", options);
    await visit(`${app.url}/products`)
      .fillIn("Search", "Dune")
      .submit()
      .assertPath("/products", { query: { q: "Dune" } })
      .within({ selector: "tr", text: "Dune Rug" }, remove({ answer: false }))
      .within({ selector: "tr", text: "Dune Rug" }, remove())
      .assertText("deleted");
    expect(app.requests.filter(({ method }) => method !== "GET")).toMatchObject([
      { path: "/products/4" },
    ]);
  });

  test("keeps each user's cookies apart, and submits the form filled last", async () => {
    const app = await demo();
    const owner = await visit(`${app.url}/users/settings`)
      .assertPath("/users/log-in")
      .within("#login_form_password", (form) => form.fillIn("Email", SEEDED_USER.email))
      .fillIn("Password", SEEDED_USER.password)
      .submit();
    await visit(`${app.url}/users/settings`).assertPath("/users/log-in");
    await owner
      .reload()
      .assertPath("/users/settings")
      .clickLink("Log out")
      .assertText("Logged out");
  });

  test("logs in by a link in a mail", async () => {
    const app = await demo();
    const session = await visit(`${app.url}/users/log-in`)
      .submitForm("#login_form_magic", { user: { email: SEEDED_USER.email } })
      .receiveMail({ subject: "Log in", to: SEEDED_USER.email, from: "contact@example.com" })
      .clickLink("/users/log-in/")
      .clickButton("Log me in")
      .assertText("Welcome back!");
    expect(await failure(session.receiveMail({ wait: 0 }))).toContain("(already received)");
  });

  test("goes back without a request, reloads with one, and follows anchors and new tabs", async () => {
    const { url, requests } = await site({
      "/": '<a href="/two">Two</a> <a href="#end">End</a> <a href="/three" target="_blank">Three</a>',
      "/two": "<h1>Second</h1>",
      "/three": "<h1>Third</h1>",
    });
    await visit(url)
      .clickLink("End")
      .assertPath("/#end")
      .clickLink("Two")
      .reload()
      .goBack()
      .clickLink("Three")
      .assertText("Third")
      .assertStatus(200);
    expect(requests.map(({ url }) => url)).toEqual(["/", "/two", "/two", "/three"]);
  });

  test("sends the submitter, and honours form=, formaction, resets and disabled fieldsets", async () => {
    const { url, requests } = await site({
      "/": `<form id="f" method="post" action="/save"><label>A <input name="a" value="1"></label>
        <fieldset disabled><label>B <input name="b"></label></fieldset><button type="reset">Undo</button>
        <button name="as" value="draft">Save</button></form>
        <input form="f" name="c" aria-label="Outside" maxlength="3">
        <button form="f" name="as" value="final" formaction="/publish">Save and publish</button>`,
      "/save": "Saved",
      "/publish": "Published",
    });
    const session = await visit(url, { wait: 0 });
    expect(await failure(session.fillIn("B", "x"))).toContain("is disabled");
    await session
      .fillIn("A", "2")
      .clickButton("Undo")
      .fillIn("Outside", "abcdef")
      .clickButton("publish")
      .visit("/")
      .press("[name=a]", "Enter")
      .assertText("Saved");
    expect(requests.filter(({ body }) => body)).toEqual([
      { method: "POST", url: "/publish", body: "a=1&c=abc&as=final" },
      { method: "POST", url: "/save", body: "a=1&as=draft&c=" },
    ]);
  });

  test("restores the outer scope, and runs a chain that the callback did not return", async () => {
    const { url } = await site({ "/": "<main><p>In</p><aside>Beside</aside></main><p>Out</p>" });
    const session = await visit(url, { wait: 0 })
      .within("main", (main) =>
        main.within("aside", (aside) => aside.refuteText("In")).assertHas("p", { count: 1 }),
      )
      .assertHas("p", { count: 2 });
    const unreturned = session.within(
      "main",
      (main) => void main.assertText("In").assertText("Out"),
    );
    expect(await failure(unreturned)).toMatch(/^assertText\("Out"\)/);
    await session.within("main", (main) => expect(main.assertText("Out")).rejects.toThrow());
  });

  test("warns once of duplicate field names", async () => {
    const { url } = await site({
      "/": '<form><input name="a" id="x"><input name="a"><input name="b[]"><input name="b[]"></form>',
    });
    const warnings = [];
    await visit(url, { onWarning: (message) => warnings.push(message) })
      .fillIn({ selector: "#x" }, "1")
      .fillForm("form", { b: ["2", "3"] })
      .submit()
      .assertPath("/?a=1&a=&b[]=2&b[]=3");
    expect(warnings).toEqual([expect.stringContaining('duplicate fields named "a"')]);
  });
}
