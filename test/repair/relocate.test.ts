import { expect, test } from "vitest";
import { EDITS } from "../../conformance/repairs/edits.ts";
import { PAGES, scriptOf } from "../../conformance/repairs/pages.ts";
import { profileOf } from "../../src/repair/profile.ts";
import { find, parsePage } from "../../src/repair/query.ts";
import { relocate, relocateElement } from "../../src/repair/relocate.ts";

const pageOf = (html) => parsePage({ kind: "view", html: `<div>${html}</div>` });

const name = { role: "text", text: "Name" };
const row = (text) => ({ role: "link", scope: "#products-42", text });

/** What each edit breaks: the query, the calls before it, and what the right element sends. */
const CASES = [
  ["Save Product becomes Enregistrer", { role: "button", text: "Save Product" }, [name], "save"],
  ["Name becomes Title", name, [], "product[name]"],
  ["New Product becomes Add product", { role: "link", text: "New Product" }, [], "/products/new"],
  ["an id and a text change", row("Edit"), [], "/products/42/edit"],
  ["a longer link is added", { role: "link", text: "New Product" }, [], "/products/new"],
  ["Save gives way to Preview", { role: "button", text: "Save Product" }, [name]],
  ["New Product is removed beside New Order", { role: "link", text: "New Product" }, []],
  ["Edit is removed from one row", row("Edit"), []],
  ["Delete is removed beside Archive", row("Delete"), []],
  ["Email is removed beside Backup email", { role: "text", text: "Email" }, []],
  ["one of two City fields is removed", { role: "text", scope: "#billing-form", text: "City" }, []],
];

test.each(CASES)("%s", (title, query, before, target = undefined) => {
  const { script, changes } = EDITS.find((edit) => edit.name === title);
  const html = PAGES[scriptOf(script).page];
  const edited = pageOf(changes.reduce((all, [from, to]) => all.replaceAll(from, to), html));
  const known = find(query, pageOf(html));
  expect(known).toBeDefined();

  for (const old of [undefined, known]) {
    const found = relocate({ query, old, before, after: [] }, edited);
    expect(found.element && profileOf(found.element).target).toBe(target);
  }
});

test("two rows with the same link are a question, unless the old page tells them apart", () => {
  const query = { role: "link", text: "Edit" };
  const old = find(query, pageOf(PAGES.list.replace(/<tr id="products-41">.*?<\/tr>/, "")));
  const clues = { query, before: [], after: [] };
  expect(relocate(clues, pageOf(PAGES.list)).elements).toHaveLength(2);
  expect(relocate({ ...clues, old }, pageOf(PAGES.list)).element.attribs.href).toBe(
    "/products/42/edit",
  );
});

test.each(["li", "article"])("the button of another record's %s is no stand-in", (tag) => {
  const item = (name) => `<${tag}>${name} <button phx-click="delete">Delete</button></${tag}>`;
  const query = { role: "button", text: "Delete" };
  const old = find(query, pageOf(`<ul>${item("Kite")}</ul>`));
  const clues = { query: { ...query, scope: "#kite" }, old, before: [], after: [] };
  expect(relocate(clues, pageOf(`<ul>${item("Ball")}</ul>`)).element).toBeUndefined();
});

const list = (...items) => pageOf(`<ul>${items.map((item) => `<li>${item}</li>`).join("")}</ul>`);
const button = (event, text) => `<button phx-click="${event}">${text}</button>`;

test("a control in a list of settings is found although the text beside it changed", () => {
  const theme = `Dark theme ${button("theme", "Switch")}`;
  const old = find(
    { role: "button", text: "Enable" },
    list(`Emails ${button("emails", "Enable")}`, theme),
  );
  const found = relocateElement(old, list(`Newsletter ${button("emails", "Turn on")}`, theme));
  expect(found.element?.attribs["phx-click"]).toBe("emails");
});

test("another item's Delete does not stand in for a removed item's", () => {
  const [milk, eggs] = ["Milk", "Eggs"].map((text) => `${text} ${button("delete", "Delete")}`);
  const old = find({ role: "button", scope: "li:first-child", text: "Delete" }, list(milk, eggs));
  expect(relocateElement(old, list(eggs)).kind).toBe("gone");
});

test("another item's Follow does not stand in for one that became Unfollow", () => {
  const item = (name, id, text) =>
    `${name} <button phx-click="${text.toLowerCase()}" phx-value-id="${id}">${text}</button>`;
  const old = find(
    { role: "button", scope: "li:first-child", text: "Follow" },
    list(item("Ann", 1, "Follow"), item("Bob", 2, "Unfollow")),
  );
  expect(
    relocateElement(old, list(item("Ann", 1, "Unfollow"), item("Bob", 2, "Follow"))).kind,
  ).toBe("gone");
});
