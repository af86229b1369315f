import type { Person } from "../person.ts";
import type { Flow } from "./flow.ts";

// Ids count from 1 for the browser and from 7001 for a test.

// As long and varied as people's data: several bytes to a letter, and names that share a beginning.
const [WAYNE, HOLDINGS, MULLER] = [
  "Wayne Enterprises Ltd",
  "Wayne Enterprises Holdings",
  "Müller & Söhne Großhandel 株式会社",
];
const NAMES = [HOLDINGS, WAYNE, MULLER];
const row = (name: string) => `tr:has(td:text-is("${name}"))`;

async function addItems(person: Person, names = NAMES): Promise<void> {
  for (const name of names) {
    await person.type("#name", name);
    await person.click("#quick-form button");
  }
}

async function saveItem(person: Person, name: string): Promise<void> {
  await person.type("#item_name", name);
  await person.click("text=Save item");
}

async function saveNote(person: Person, name: string): Promise<void> {
  await person.type("#note_name", name);
  await person.click("text=Save note");
}

async function addNotes(person: Person): Promise<void> {
  for (const name of NAMES) {
    await person.click("text=New note");
    await saveNote(person, name);
    await person.click("text=All notes");
  }
}

const items = (name: string, act: Flow["act"]): Flow => ({
  name: `live-${name}`,
  start: "/items",
  act,
});
const notes = (name: string, act: Flow["act"]): Flow => ({
  name: `static-${name}`,
  start: "/notes",
  act,
});

export const records: Flow[] = [
  items("create-after-error", async (person) => {
    await person.click("text=New item");
    await saveItem(person, "K");
    await saveItem(person, "Kite");
  }),
  items("edit-row", async (person) => {
    await addItems(person);
    await person.click(`${row(WAYNE)} >> text=Edit`);
    await saveItem(person, "Box kite");
  }),
  items("delete-row", async (person) => {
    await addItems(person);
    await person.click("text=Sort");
    await person.click(`${row(MULLER)} >> text=Delete`);
  }),
  items("delete-row-named-like-another", async (person) => {
    await addItems(person, ["Kite", "Kite string"]);
    await person.click(`${row("Kite")} >> text=Delete`);
  }),
  items("delete-row-whose-long-name-begins-another", async (person) => {
    await addItems(person, [WAYNE, `${WAYNE} (Gotham branch)`]);
    await person.click(`${row(WAYNE)} >> text=Delete`);
  }),
  items("edit-row-with-one-long-word", async (person) => {
    await addItems(person, ["東京都千代田区丸の内支店", "東京都千代田区大手町支店"]);
    await person.click(`${row("東京都千代田区大手町支店")} >> text=Edit`);
    await saveItem(person, "Donaudampfschifffahrtsgesellschaft");
  }),
  items("open-row", async (person) => {
    await addItems(person);
    await person.click(`td:text-is("${WAYNE}")`);
  }),
  items("select-record", async (person) => {
    await addItems(person, ["Lamp", "Kite"]);
    await person.reload();
    await person.select("#pick", "Kite");
    await person.click("#pick-form button");
  }),
  {
    ...items("existing-row", (person) => person.click(`${row(WAYNE)} >> text=Delete`)),
    given: { items: NAMES },
    mayWarn: "The test lacks the record",
  },
  {
    name: "live-existing-record-by-address",
    start: "/items/1/edit",
    given: { items: NAMES },
    act: (person) => saveItem(person, "Desk lamp"),
    mayWarn: "The test lacks the record",
  },
  notes("create-after-error", async (person) => {
    await person.click("text=New note");
    await person.click("text=Save note");
    await saveNote(person, "Kite");
  }),
  notes("edit-new-record", async (person) => {
    await person.click("text=New note");
    await saveNote(person, "Kite");
    await person.click("text=Edit note");
    await saveNote(person, "Box kite");
  }),
  notes("reload-new-record", async (person) => {
    await person.click("text=New note");
    await saveNote(person, "Kite");
    await person.reload();
  }),
  notes("edit-row", async (person) => {
    await addNotes(person);
    await person.click(`${row(WAYNE)} >> text=Edit`);
    await saveNote(person, "Box kite");
  }),
  notes("delete-row", async (person) => {
    await addNotes(person);
    await person.click(`${row(WAYNE)} >> text=Delete`);
  }),
  notes("open-row", async (person) => {
    await addNotes(person);
    await person.click(`td:text-is("${WAYNE}")`);
  }),
];
