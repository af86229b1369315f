import { expect, test } from "vitest";
import { DONE, field, ORIGIN, onPage, onView } from "./flow.ts";

const fields = [
  { name: "id", type: "id", generated: true },
  { name: "name", type: "string" },
];
const project = {
  libraries: {},
  testCases: [],
  repos: [{ module: "Shop.Repo" }],
  routes: ["/toys", "/toys/:id"].map((path) => ({ method: "GET", path, module: "ShopWeb.Toys" })),
  schemas: [{ module: "Shop.Toy", source: "toys", primaryKey: ["id"], fields, associations: [] }],
  makers: [],
  helpers: [],
  scopes: [],
};

const toy = (id, name, how) => ({
  schema: "Shop.Toy",
  key: "id",
  param: `${id}`,
  fields: { id: `${id}`, name },
  ...how,
});
const stored = (how) => ({ stored: { repo: "Shop.Repo", of: 2, ...how } });
const row = (id, name) =>
  `<tr id="toys-${id}"><td>${name}</td><td><a href="/toys/${id}">Show</a> <button phx-click="sell" phx-value-id="${id}">Sell</button></td></tr>`;
const LIST = `<table><thead><tr><th>Name</th></tr></thead><tbody>${row(41, "Kite")}${row(42, "Yo-yo")}</tbody></table>`;
const asView = (html) => `<div data-phx-main>${html}</div>`;

function added(flow, left) {
  const continues = {
    origin: ORIGIN,
    conn: "conn",
    imports: [],
    variables: ["conn"],
    contextKeys: [],
    records: [],
    ...left,
  };
  return flow.export({ project, continues });
}
const sell = () => onView(LIST, "/toys").click("#toys-42 button", { view: DONE + LIST });
const inView = { target: "live-view-test", holder: "view", variable: "lv", html: asView(LIST) };

test("the steps go on from the test's view, with its variables and no set-up", () => {
  const records = [toy(42, "Yo-yo", { code: "yoyo" })];
  const { body, addition, warnings } = added(sell(), { ...inView, records });
  expect(body).toMatch(/^lv \|> element\("#toys-#\{yoyo\.id\} button"/);
  expect([addition.reads, warnings]).toEqual([["lv", "yoyo"], []]);
});

test("a page that differs from the test's is loaded afresh, but not for a flash", () => {
  const withExtra = (html) => added(sell(), { ...inView, html: asView(html + LIST) }).body;
  expect(withExtra(DONE)).not.toContain("live(");
  expect(withExtra("<dialog>Sure?</dialog>")).toMatch(
    /\{:ok, view, _html\} = live\(conn, "\/toys"/,
  );
});

test.each([
  [{ namedBy: "name" }, 'toy = Shop.Repo.get_by!(Shop.Toy, name: "Yo-yo")'],
  [{ of: 1 }, "toy = Shop.Repo.one!(Shop.Toy)"],
  [{ position: 1 }, "toy = Shop.Toy |> Shop.Repo.all() |> Enum.sort_by(& &1.id) |> Enum.at(1)"],
])("a record with no variable is looked up: %o", (how, lookup) => {
  const flow = onPage(LIST, "/toys").click("#toys-42 a", { page: "<h1>A toy</h1>" });
  const { body, warnings } = added(flow, {
    target: "conn-test",
    records: [toy(42, "Yo-yo", stored(how))],
  });
  expect([body.split("\n")[0], warnings]).toEqual([lookup, []]);
  expect(body).toContain('"/toys/#{toy.id}"');
});

test("a record that the test names is found by that name, and a lost one is a warning", () => {
  const left = { target: "phoenix-test", holder: "session", html: asView(LIST) };
  const named = added(sell(), {
    ...left,
    records: [toy(42, "Yo-yo", stored({ namedBy: "name" }))],
  });
  expect(named.body).toMatch(/^session\n\|> within\(.*Yo-yo/);
  expect(named.addition).toMatchObject({ isOnePipeline: true, session: "session" });
  expect(added(sell(), left).warnings).toEqual([expect.stringContaining("the id 42")]);
});

test("a text that a fixture numbers comes from its record", () => {
  const form = `<form phx-submit="find">${field("Find", "q")}<button>Go</button></form>`;
  const flow = onView(form)
    .fill("input", "Toy 1234")
    .click("button", { view: DONE + form });
  const records = [toy(42, "Toy 1234", { code: "toy" })];
  expect(added(flow, { ...inView, html: asView(form), records }).body).toContain("q: toy.name");
});

test("a new test does not open a page that the person left at once", () => {
  const flow = onPage("<h1>Home</h1>").visit("/toys", { page: "<h1>Toys</h1>" });
  expect(added(flow, { target: "phoenix-test" }).body).toMatch(/^conn\n\|> visit\("\/toys"\)/);
});

test("a recording of another origin is a test of its own", () => {
  expect(added(sell(), { ...inView, origin: "http://127.0.0.1:4000" }).addition).toBeUndefined();
});
