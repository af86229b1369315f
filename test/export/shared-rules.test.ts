// Rules that several targets or parts of the planner ask about, and that must agree.

import { describe, expect, test } from "vitest";
import { hasPages } from "../../src/analysis/outcomes/postconditions/lists.ts";
import { textFilter } from "../../src/export/elixir/assertions.ts";
import { stringsInTest } from "../../src/export/elixir/setup/markers.ts";
import { exportRecording, exportRecordings } from "../../src/export/index.ts";
import { LINK_END } from "../../src/export/page-scripts.ts";
import { fragmentTree } from "../../src/html/parse.ts";
import { optionsFor } from "../../src/project/options.ts";
import { mapInElixir } from "../support/elixir.ts";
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

  test.each(["save_research", "create_finding", "create_filter", "saveFilter"])(
    "%s is no search",
    (name) => {
      const form = `<form phx-submit="${name}">${field("Name", "item[name]")}<button>Go</button></form>`;
      const flow = onView(form)
        .fill("input", "Kite")
        .click("button", { view: DONE + TABLE });
      expect(flow.code()).toContain('assert_has("td", text: "Kite"');
    },
  );

  test.each([
    ["/customer_sessions", "Go", ["shop", "email", "password"], true],
    ["/sessions", "Go", ["username"], true],
    ["/sessions", "Go", ["email", "code"], true],
    ["/logins", "Go", ["email"], true],
    ["/registro", "Go", ["email", "password"], false],
    ["/users", "Complete registration", ["email", "password"], false],
  ])("a form to %s with the button %s and %j logs in: %s", (action, button, names, logsIn) => {
    const fields = names.map((name) =>
      field(name, name, `type="${name.replace(/shop|user.*/, "text")}"`),
    );
    const flow = onPage(post(action, fields.join("")).replace("Save", button))
      .fill("input:not([name=shop])", "ada@example.com")
      .click("button", { to: "/home", page: DONE });
    expect(flow.export().warnings.join().includes("no account")).toBe(logsIn);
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

  test.each(['role="tablist"', 'class="tabs"'])("is not a number in a list with %s", (mark) => {
    const tabs = `<ul ${mark}><li data-id="2" phx-click="tab">Notes</li></ul>`;
    expect(onView(tabs).click("li", { view: DONE }).export().warnings).toEqual([]);
  });

  test("is known in an item of a sortable list that is only a link", () => {
    const list = '<ul id="l" phx-hook="Sortable"><li data-id="7"><a href="#">Kite</a></li></ul>';
    const events = [event("hook", "open", { value: { id: "7" } })];
    const { warnings } = onView(list, "/todos").click("a", { events, view: DONE }).export();
    expect(warnings).toEqual([expect.stringContaining("needs an existing todo")]);
  });

  test("is not a number on a tab that is only a button", () => {
    const tabs = '<ul><li data-id="2"><button phx-click="tab">Notes</button></li></ul>';
    expect(onView(tabs).click("button", { view: DONE }).export().warnings).toEqual([]);
  });

  test("of a new row may be that of another kind of record", () => {
    const form = `<a href="/projects/3">Home</a><form phx-submit="save">${field("Name", "name")}<button>Save</button></form>`;
    const row = '<ul><li data-id="3">Kite <button phx-click="pin">Pin</button></li></ul>';
    const flow = onView(form, "/todos")
      .fill("input", "Kite")
      .click("button", { view: form + row })
      .click("li button", { view: form + row + DONE });
    expect(flow.export().warnings).toEqual([]);
    expect(flow.click("a", { page: DONE }).export().warnings).toEqual([
      expect.stringContaining("needs an existing project"),
    ]);
  });

  test("is known in a param that calls the record something else", () => {
    const flow = created(
      "/todos/7",
      '<p id="pin" phx-hook="Pin">Kite</p><a href="/todos/7">Own</a>',
    );
    flow.click("#pin", {
      events: [event("hook", "pin", { value: { "item-id": "7" } })],
      view: DONE,
    });
    expect(flow.code()).toContain('"item-id" => todo_id');
  });

  test.each([
    ["warehouses", "warehouse"],
    ["movies", "movie"],
    ["leaves", "leave"],
  ])("in /%s is that of a %s", (plural, noun) => {
    const { warnings } = onPage("<h1>Kite</h1>", `/${plural}/7`).export();
    expect(warnings).toEqual([expect.stringContaining(`needs an existing ${noun},`)]);
  });

  test("on a row's button is not that of another table's record", () => {
    const facts = project([schema("Bundle", { name: "string" })]);
    const view = `<ul><li>Kite <button phx-click="sell" phx-value-id="1">Sell</button></li></ul>
      <ul><li><a href="/bundles/1">Starter kit</a></li></ul>`;
    const events = [event("click", "sell", { value: { id: "1" } })];
    const flow = onView(view, "/stock").click("button", { events, view: view + DONE });
    const { code, warnings } = exportIn(facts, flow);
    expect(code).not.toContain("bundle_fixture");
    expect(warnings).toEqual([expect.stringContaining('"Kite"')]);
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
  ["?after=&page=2", true],
  ["?per_page=20&due_after=7", false],
  ["?after=1", true],
  ["?starting_after=2", true],
  ["?items_per_page=20&tz_offset=60&from_page=home&next=/cart", false],
  ["?page=0", false],
  ["?page=1", false],
])("%s needs rows on earlier pages: %s", (query, needs) => {
  const { warnings } = onPage('<ul><li id="posts-3">Kite</li></ul>', `/posts${query}`).export();
  expect(warnings.join().includes("only with enough records")).toBe(needs);
});

test("an error belongs to its field, and not to a hidden input or a button beside it", () => {
  const facts = project([schema("Tag", { name: "string", color: "string" })]);
  const form = (error = "") =>
    `<form phx-submit="save"><div>${field("Name", "tag[name]")}<input type="hidden" name="tag[color]" value="red">${error}<button name="go">Go</button></div></form>`;
  const flow = onView(form(), "/tags")
    .fill("input", "Kite")
    .click("button", { view: form('<p class="error">has already been taken</p>') });
  expect(exportIn(facts, flow).code).toContain('tag_fixture(name: "Kite")');
});

test("an error beside two fields is about the second, and says nothing of a password", () => {
  const facts = project([schema("Tag", { name: "string" })]);
  const password = field("Password", "current_password", 'id="password" type="password"');
  const form = (error = "") =>
    `<form phx-submit="save">${password}<div>${field("Kind", "tag[kind]")}
    ${field("Name", "tag[name]", 'id="name"')}${error}</div><button>Go</button></form>`;
  const flow = onView(form(), "/tags")
    .secret("#password", 1)
    .fill("#name", "Kite")
    .click("button", { view: form('<p class="error">has already been taken</p>') });
  expect(exportIn(facts, flow).code).toContain('tag_fixture(name: "Kite")');
  expect(flow.export().code).toContain("System.fetch_env!");
});

test.each([
  "<tr><th>Name</th><th>Stock</th><td>Actions</td><td></td></tr>",
  "<thead><tr><th>Name</th><td>Stock</td><td></td><td></td></tr></thead>",
  "<tr><th>Name</th><th>Stock</th><td></td><td></td></tr>",
  '<thead><tr><th colspan="4">Items</th></tr><tr><th>Name</th><th>Stock</th><th></th><th></th></tr></thead>',
])("a table's headers may be %s", (headers) => {
  const fields = field("Name", "item[name]") + field("Stock", "item[stock]", 'id="stock"');
  const page = `<table>${headers}<tr id="items-4"><td>Kite</td><td>12</td><td></td><td></td></tr></table>`;
  const flow = onPage(post("/items", fields))
    .fill("input", "Kite")
    .fill("#stock", "12")
    .click("button", { to: "/items", page });
  expect(flow.code()).toContain('text: "12"');
});

test("a table inside a row does not give the outer one its headers", () => {
  const facts = project([schema("Order", { name: "string", status: "string" })]);
  const head = (...names) => `<thead><tr><th>${names.join("</th><th>")}</th></tr></thead>`;
  const orders = (status) =>
    `<table>${head("Name", "Status", "")}<tr id="orders-4"><td>Spring</td><td>${status}</td>
    <td><button phx-click="ship" phx-value-id="4">Ship</button></td></tr>
    <tr><td><table>${head("SKU", "Name", "Total")}</table></td></tr></table>`;
  const flow = onView(orders("Packed"), "/orders").click("button", { view: orders("Shipped") });
  expect(exportIn(facts, flow).code).toContain('order_fixture(name: "Spring", status: "Packed")');
});

test.each([
  ["?page=2", true],
  ["?next=/posts", false],
])("a link to %s shows that a list has pages: %s", (query, expected) => {
  expect(hasPages({ root: fragmentTree(`<a href="/a${query}">FR</a>`) })).toBe(expected);
});

test.each(["<table><tr><td>250000</td></tr></table>", "<p>Call 02500001</p>"])(
  "a price is not copied from an earlier %s",
  (shown) => {
    const flow = onPage(`${shown}<a href="/new">New</a>`)
      .click("a", { page: post("/items", field("Price", "price")) })
      .fill("input", "250000")
      .click("button", { to: "/", page: DONE });
    expect(flow.export().warnings).toEqual([]);
  },
);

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

test.each([
  'Kite <a href="/teams/3">Reds</a> <a href="/posts/7">Show</a>',
  '<a href="/posts/7">Kite</a> <a href="/teams/3">Reds</a>',
])("%s is the post's row, with a project or without", (row) => {
  const facts = project([schema("Team", { name: "string" }), schema("Post", { name: "string" })]);
  const flow = onPage(`<ul><li>${row}</li></ul>`).click('a[href="/posts/7"]', { page: DONE });
  expect(flow.export().warnings).toEqual([expect.stringContaining('existing post, "Kite"')]);
  expect(exportIn(facts, flow).code).toContain('post_fixture(name: "Kite")');
});

test.each([
  '<a href="/teams/3">Reds</a> <a href="/posts/7">Kite</a>',
  '<a href="/posts/7">Kite</a> <button phx-click="follow" phx-value-team_id="3">Follow</button>',
])("at /posts, %s is the post's row", (row) => {
  const facts = project([schema("Team", { name: "string" }), schema("Post", { name: "string" })]);
  const flow = onView(`<ul><li>${row}</li></ul>`, "/posts").click('a[href="/posts/7"]', {
    page: DONE,
  });
  expect(flow.export().warnings).toEqual([expect.stringContaining("existing post")]);
  expect(exportIn(facts, flow).code.match(/\w+_fixture\(.*?\)/g)).toEqual([
    'post_fixture(name: "Kite")',
  ]);
});

test("a widget's hidden input has the value that is taken", () => {
  const facts = project([schema("Tag", { code: "string", note: "string" })]);
  const form = (error = "") =>
    `<form phx-submit="save"><div><input type="hidden" name="tag[code]" value="red">${error}</div>
    ${field("Note", "tag[note]", 'id="note"')}<button>Go</button></form>`;
  const flow = onView(form(), "/tags")
    .fill("#note", "Hello")
    .click("button", { view: form('<p class="error">has already been taken</p>') });
  expect(exportIn(facts, flow).code).toContain('tag_fixture(code: "red")');
});

test.each(["/api/v1/cart/items", "/admin/line-items/summary"])(
  "a browser waits for all of %s",
  (path) => {
    const requests = [request("fetch", "POST", path, { params: [] })];
    const flow = onPage("<button>Add</button>").click("button", { requests });
    expect(codeFor(flow, "wallaby")).toContain(`"${path}"`);
  },
);

test("an emailed link keeps its query, and not the full stop after it", async () => {
  const link = "abc.d-e?next=/a&name=Ann+Lee";
  const texts = [`${link}.`, `${link}">Confirm</a>`, `${link}) now`, `${link}](http://a/b)`];
  const inElixir = await mapInElixir(`hd(Regex.run(~r/${LINK_END}/, text))`, texts);
  expect(inElixir).toEqual(texts.map(() => link));
  expect(texts.map((text) => text.match(LINK_END)[0])).toEqual(inElixir);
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
    const requests = [request("fetch", "POST", "/api/likes/sunny-otter", { params: [] })];
    const code = codeFor(onView("<button>Like</button>").click("button", { requests }), target);
    expect(code).toContain('"/api/likes"');
    expect(code).toContain("[data-phx-ref],");
  },
);

test.each(["phoenix-test", "phoenix-test-0.2"])(
  "%s follows a script to the page that it fetched, and to no other",
  (target) => {
    const movedTo = (path, contentType) =>
      onPage("<button>Next</button>")
        .click("button", { requests: [request("fetch", "GET", "/next", { contentType })] })
        .edit(({ steps: [, { effect }] }) => {
          effect.after = { ...effect.after, url: new URL(path, effect.after.url).href };
        });
    expect(codeFor(movedTo("/next#comments"), target)).not.toContain("send_request");
    expect(codeFor(movedTo("/other"), target)).toContain('send_request("GET", "/next"');
    expect(codeFor(movedTo("/other", "text/html"), target)).not.toContain("send_request");
    expect(codeFor(movedTo("/next", "application/json"), target)).toContain("send_request");
  },
);

test.each([true, false])("the set-up reads the text of an exact assertion (%s)", (isTrimmed) => {
  const code = textFilter({ selector: "td", text: "4.2", exact: true }, isTrimmed);
  expect(stringsInTest([{ code }])).toEqual([{ text: "4.2", step: 0 }]);
});

test("a very long field name is no id, and does not hang the export", () => {
  const page = `<h1>Shop</h1><input name="${"a".repeat(1_000_000)}" value="7">`;
  expect(onPage(page).export().warnings).toEqual([]);
});
