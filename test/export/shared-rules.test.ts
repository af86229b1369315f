// Rules that several targets or parts of the planner ask about, and that must agree.
import { describe, expect, test } from "vitest";
import { textFilter } from "../../src/export/elixir/assertions.ts";
import { stringsInTest } from "../../src/export/elixir/setup/markers.ts";
import { exportRecording, exportRecordings } from "../../src/export/index.ts";
import { optionsFor } from "../../src/project/options.ts";
import { exportIn, project, schema } from "./facts.ts";
import { DONE, event, field, onPage, onView, request } from "./flow.ts";

const post = (action, inner) =>
  `<form method="post" action="${action}">${inner}<button>Save</button></form>`;
const codeFor = (flow, target) => exportRecording(flow.recording, { target }).code;

describe("a word inside another is no hint", () => {
  const TABLE = "<table><tbody><tr><td>Kite</td></tr></tbody></table>";

  test.each(["/training_sessions", "/sessions", "/blog-index"])("%s is no login", (action) => {
    const flow = onPage(post(action, field("Name", "item[name]")))
      .fill("input", "Kite")
      .click("button", { to: "/items", page: DONE + TABLE });
    expect(flow.code()).toContain('assert_has("td", text: "Kite"');
  });

  test.each(["save_research", "create_finding", "save_search"])("%s is no search", (name) => {
    const form = `<form phx-submit="${name}">${field("Name", "item[name]")}<button>Go</button></form>`;
    const flow = onView(form)
      .fill("input", "Kite")
      .click("button", { view: DONE + TABLE });
    expect(flow.code()).toContain('assert_has("td", text: "Kite"');
  });

  test("a link to /catalog-outlet does not log out", () => {
    const { code, warnings } = onPage('<h1>Shop</h1><a href="/catalog-outlet">Sale</a>').export();
    expect(warnings).toEqual([]);
    expect(code).not.toContain("register_and_log_in");
  });

  test("a household's password is not the current one", () => {
    const fields = ["password", "password_confirmation"].map((name) =>
      field(name, `household[${name}]`, `id="${name}" type="password"`),
    );
    const flow = onPage(post("/households", fields.join("")))
      .secret("#password", 1)
      .secret("#password_confirmation", 1)
      .click("button", { to: "/", page: DONE });
    expect(flow.code()).not.toContain("fetch_env");
  });

  test("a description is sorted upwards", () => {
    const facts = project([schema("Part", { name: "string", description_length: "integer" })]);
    const row = (id, name) => `<tr id="parts-${id}"><td>${name}</td></tr>`;
    const list = (...rows) =>
      `<button phx-click="sort" phx-value-by="description_length_asc">Shortest</button>
      <table><thead><tr><th>Name</th></tr></thead><tbody>${rows.join("")}</tbody></table>`;
    const flow = onView(list(row(1, "Bolt"), row(2, "Nut")), "/parts").click("button", {
      view: list(row(2, "Nut"), row(1, "Bolt")),
    });
    expect(exportIn(facts, flow).code).toContain('name: "Nut", description_length: 1');
  });
});

describe("a record's id", () => {
  const created = (path, page) =>
    onView(`<form phx-submit="save">${field("Name", "name")}<button>Save</button></form>`)
      .fill("input", "Kite")
      .click("button", { to: path, view: page });

  test("is known in a param in camel case", () => {
    const flow = created(
      "/todos/7",
      '<p id="pin" phx-hook="Pin" >Kite</p><a href="/todos/7">Own</a>',
    );
    flow.click("#pin", { events: [event("hook", "pin", { value: { todoId: 7 } })], view: DONE });
    expect(flow.code()).toContain('"todoId" => String.to_integer(todo_id)');
  });

  test("is known in a list item's data-id", () => {
    const list = '<ul><li data-id="7">Kite <button phx-click="pin">Pin</button></li></ul>';
    const { warnings } = onView(list).click("button", { view: DONE }).export();
    expect(warnings).toEqual([expect.stringContaining('needs an existing record, "Kite"')]);
  });

  test.each([
    ["warehouses", "warehouse"],
    ["movies", "movie"],
    ["statuses", "status"],
    ["pages", "page"],
  ])("in /%s is that of a %s", (plural, noun) => {
    const { warnings } = onPage("<h1>Kite</h1>", `/${plural}/7`).export();
    expect(warnings).toEqual([expect.stringContaining(`needs an existing ${noun},`)]);
  });

  test("is the last number in its row's DOM id", () => {
    const facts = project([schema("Card", { name: "string" })]);
    const list = '<ul id="cards"><li id="cards-17-7" data-id="7" phx-hook="Pin">Kite</li></ul>';
    const events = [event("hook", "pin", { value: { row: "cards-17-7" } })];
    const flow = onView(list, "/cards").click("li", { events, view: DONE });
    expect(exportIn(facts, flow).code).toContain('"cards-17-#{card.id}"');
  });
});

test.each([
  ["?page=2", true],
  ["?cursor=x", true],
  ["?offset=1", true],
  ["?page=0", false],
  ["?page=1", false],
])("%s needs rows on earlier pages: %s", (query, needs) => {
  const { warnings } = onPage('<ul><li id="posts-3">Kite</li></ul>', `/posts${query}`).export();
  expect(warnings.join().includes("only with enough records")).toBe(needs);
});

test("an error belongs to its field, and not to a named button beside it", () => {
  const facts = project([schema("Tag", { name: "string" })]);
  const form = (error = "") =>
    `<form phx-submit="save"><div>${field("Name", "tag[name]")}${error}<button name="go">Go</button></div></form>`;
  const flow = onView(form(), "/tags")
    .fill("input", "Kite")
    .click("button", { view: form('<p class="error">has already been taken</p>') });
  expect(exportIn(facts, flow).code).toContain('tag_fixture(name: "Kite")');
});

test("a table's headers need no thead", () => {
  const fields = field("Name", "item[name]") + field("Stock", "item[stock]", 'id="stock"');
  const page = `<table><tr><th>Name</th><th>Stock</th></tr>
    <tr id="items-4"><td>Kite</td><td>12</td></tr></table>`;
  const flow = onPage(post("/items", fields))
    .fill("input", "Kite")
    .fill("#stock", "12")
    .click("button", { to: "/items", page });
  expect(flow.code()).toContain('text: "12"');
});

test("Chrome's flow expects no navigation after an empty answer", () => {
  const flow = onPage(post("/ping", "")).click("button", { status: 204 });
  const [, click] = JSON.parse(codeFor(flow, "chrome-recorder")).steps;
  expect(click).toMatchObject({ type: "click" });
  expect(click.assertedEvents).toBeUndefined();
});

test("Chrome's flow waits as long for late content as the other targets", () => {
  const flow = onView('<button phx-click="load">Load</button>')
    .click("button", { view: "<p>Loading</p>", late: "<p>Report ready</p>" })
    .edit(({ steps }) => Object.assign(steps[1].effect.late, { ms: 4000 }));
  expect(JSON.parse(codeFor(flow, "chrome-recorder")).steps.at(-1).timeout).toBe(12_000);
  expect(codeFor(flow, "playwright")).toContain("timeout: 12000");
});

test("a row that links to two records is the last one's, with a project or without", () => {
  const facts = project([schema("Team", { name: "string" }), schema("Post", { name: "string" })]);
  const list = '<ul><li>Kite <a href="/teams/3">Team</a> <a href="/posts/7">Show</a></li></ul>';
  const flow = onPage(list).click("a + a", { page: DONE });
  expect(flow.export().warnings).toEqual([expect.stringContaining('existing post, "Kite"')]);
  expect(exportIn(facts, flow).code).toContain('post_fixture(name: "Kite")');
});

test("choosing no library of assertions wins over the project's", () => {
  const { recording } = onPage(DONE);
  const defaults = { target: "conn-test", assertions: "assert-html" };
  const code = (chosen) => exportRecording(recording, optionsFor({ defaults }, chosen)).code;
  expect(code({})).toContain("assert_html");
  expect(code({ assertions: "none" })).toContain('html_response(conn, 200) =~ "Done"');
});

test("Chrome's file takes one recording, and refuses two", () => {
  const { recording } = onPage("<h1>Shop</h1>");
  const target = "chrome-recorder";
  expect(JSON.parse(exportRecordings([recording], { target }).code).steps).not.toEqual([]);
  expect(() => exportRecordings([recording, recording], { target })).toThrow("holds one");
});

test.each(["playwright", "phoenix-test-playwright", "wallaby"])(
  "%s waits for the script's own request, and for any LiveView's replies",
  (target) => {
    const requests = [request("fetch", "POST", "/api/likes", { params: [] })];
    const code = codeFor(onView("<button>Like</button>").click("button", { requests }), target);
    expect(code).toMatch(/\/api\\?\/likes/);
    expect(code).toContain("[data-phx-ref],");
  },
);

test.each(["phoenix-test", "phoenix-test-0.2"])(
  "%s follows a script to the page that it fetched, and to no other",
  (target) => {
    const movedTo = (path) =>
      onPage("<button>Next</button>")
        .click("button", { requests: [request("fetch", "GET", "/next")] })
        .edit(({ steps: [, { effect }] }) => {
          effect.after = { ...effect.after, url: new URL(path, effect.after.url).href };
        });
    expect(codeFor(movedTo("/next"), target)).not.toContain("send_request");
    expect(codeFor(movedTo("/other"), target)).toContain('send_request("GET", "/next"');
  },
);

test.each([true, false])("the set-up reads the text of an exact assertion (%s)", (isTrimmed) => {
  const code = textFilter({ selector: "td", text: "4.2", exact: true }, isTrimmed);
  expect(stringsInTest([{ code }])).toEqual([{ text: "4.2", step: 0 }]);
});
