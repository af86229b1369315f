import { describe, expect, test } from "vitest";
import { fragmentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { View } from "../../src/live/view.ts";
import { htmlOf } from "./html-of.ts";

function merged(...diffs) {
  const view = new View();
  for (const diff of diffs) view.merge(diff);
  return htmlOf(view);
}

describe("merging", () => {
  test("a diff changes only the gaps that it names", () => {
    const first = { 0: "a", 1: { 0: "b", 1: "c", s: ["<i>", "", "</i>"] }, s: ["", "", "!"] };
    expect(merged(first, { 1: { 1: "d" } })).toBe("a<i>bd</i>!");
  });

  test("new statics replace a part whole", () => {
    const first = { 0: { 0: "a", s: ["<i>", "</i>"] }, s: ["", ""] };
    expect(merged(first, { 0: { s: ["<b></b>"] } })).toBe("<b></b>");
    expect(merged(first, { 0: "" }, { 0: { 0: "z", s: ["(", ")"] } })).toBe("(z)");
  });

  test("a template's number means something else in each diff", () => {
    const first = { 0: { s: 0 }, 1: "", p: { 0: ["one"], 1: ["", " ", ""] }, s: 1 };
    expect(merged(first, { 1: { s: 0 }, p: { 0: ["two"] } })).toBe("one two");
  });

  test("keyed rows stay, move, change, grow and shrink", () => {
    const rows = { 0: { 0: "a" }, 1: { 0: "b" }, 2: { 0: "c" }, kc: 3 };
    const first = { 0: { k: rows, s: ["[", "]"] }, s: ["", ""] };
    const moved = { 0: { k: { 0: 2, 2: [0, { 0: "A" }], 3: { 0: "d" }, kc: 4, km: true } } };
    expect(merged(first, moved)).toBe("[c][b][A][d]");
    expect(merged(first, moved, { 0: { k: { kc: 1 } } })).toBe("[c]");
  });

  test("LiveView 1.0's rows come whole, with their own templates", () => {
    const list = (text) => ({ d: [["a", { 0: text, s: 0 }]], p: { 0: ["<b>", "</b>"] } });
    const first = { 0: { ...list("x"), s: ["<p>", "", "</p>"] }, s: ["", ""] };
    expect(merged(first, { 0: list("y") })).toBe("<p>a<b>y</b></p>");
    expect(merged(first, { 0: { d: [] } })).toBe("");
  });

  test("components borrow statics from this diff and from earlier ones", () => {
    const one = { 0: { 0: "a", s: ["(", ")"] }, s: ["<!-- <b> --> <p>", "</p>"] };
    const first = {
      0: 1,
      1: 2,
      2: "",
      c: { 1: { 0: { 0: "b" }, s: 2 }, 2: one },
      s: ["", "", "", ""],
    };
    const second = { 2: 3, c: { 2: { 0: "gone" }, 3: { 0: { 0: "c" }, s: -2 } } };
    const p = (id, text) => `<!-- <b> --> <p data-phx-component="${id}">${text}</p>`;
    expect(merged(first, second)).toBe(p(1, "(b)") + p(2, "gone") + p(3, "(c)"));
  });

  test("a component that left the page is known until the server destroys it", () => {
    const view = new View();
    view.merge({ 0: 1, c: { 1: { s: ["<p></p>"] } }, s: ["", ""] });
    view.merge({ 0: "" });
    expect(view.unusedComponents()).toEqual([1]);
    view.dropComponents([1]);
    expect(view.unusedComponents()).toEqual([]);
  });

  test("a title, events and a hook's reply leave the markup alone", () => {
    const view = new View();
    view.merge({ s: ["hi"], t: "One" });
    expect(view.merge({ t: "Two", e: [["ping", {}]], r: { 0: "no" } })).toBe(false);
    expect(htmlOf(view)).toBe("hi");
  });

  test.each([
    [{ 0: { 0: "x" } }, "never rendered"],
    [{ 0: { s: 4 } }, "never rendered"],
    [{ 0: { s: ["a", "b"] } }, "gap 0 has no content"],
    [{ 0: { k: { kc: 1e12 }, s: [""] } }, "no row 0"],
    [{ 0: 7 }, "component 7"],
    [{ c: { 1: { s: 2 } } }, "lacks component 2"],
    [{ c: { 1: { s: 2 }, 2: { s: 1 } } }, "component 1 borrows its statics from itself"],
    [{ 0: 1, c: { 1: { 0: 1, s: ["<p>", "</p>"] } } }, "component 1 contains itself"],
  ])("%j does not fit", (diff, message) => {
    expect(() => merged({ 0: "", s: ["", ""] }, diff)).toThrow(message);
  });

  test("components that multiply without end are refused", () => {
    const twice = (id) => [id, { 0: id + 1, 1: id + 1, s: ["", "", ""] }];
    const c = Object.fromEntries(Array.from({ length: 60 }, (_, index) => twice(index + 1)));
    const first = { 0: 1, c: { ...c, 61: { s: ["x".repeat(1000)] } }, s: ["", ""] };
    expect(() => merged(first)).toThrow("larger than 10 MB");
  });
});

test.each([
  ["append", "a b2 c d"],
  ["prepend", "d c a b2"],
])('phx-update="%s" keeps the rows that the server has forgotten', (mode, expected) => {
  const rows = (...texts) => ({ d: texts.map((text) => [text[0], text]) });
  const list = { ...rows("a", "b"), s: ['<li id="', '">', "</li>"] };
  const page = { 0: list, 1: "", s: [`<ul id="log" phx-update="${mode}">`, "</ul>", ""] };
  const html = merged(page, { 0: rows("c", "b2") }, { 1: "later" }, { 0: rows("d") });
  const texts = queryAll(fragmentTree(html), "li").map((li) => li.children[0].data);
  expect(texts.join(" ")).toBe(expected);
});

describe("streams", () => {
  const change = (
    rows,
    { at = -1, limit = null, only = false, deletes = [], reset = false } = {},
  ) => ({
    k: { ...rows.map((row) => ({ 0: row[0], 1: row })), kc: rows.length },
    stream: ["0", rows.map((row) => [row[0], at, limit, only]), deletes, ...(reset ? [true] : [])],
  });
  const list = (rows) => ({
    0: { ...change(rows), s: ['<li id="', '">', "</li>\n"] },
    s: ['<ul id="list" phx-update="stream">\n', "</ul>"],
  });
  const page = { 0: list(["a", "b", "c"]), 1: "", s: ["", "", ""] };
  const texts = (html) => queryAll(fragmentTree(html), "li").map((li) => li.children[0].data);

  test.each([
    ["append", change(["d", "e"]), "a b c d e"],
    ["prepend", change(["d", "e"], { at: 0 }), "e d a b c"],
    ["insert", change(["d"], { at: 1 }), "a d b c"],
    ["update in place", change(["b2"], { at: 0 }), "a b2 c"],
    ["update only", change(["b2", "d"], { only: true }), "a b2 c"],
    ["keep the first", change(["d"], { at: 0, limit: 2 }), "d a"],
    ["keep the last", change(["d"], { limit: -2 }), "c d"],
    ["delete", change([], { deletes: ["b"] }), "a c"],
    ["move", change(["c"], { at: 0, deletes: ["c"] }), "c a b"],
    ["reset", change(["c", "a"], { reset: true }), "c a"],
    ["inserts by id", { d: [["d", "d"]], stream: ["0", { d: [0, null] }, []] }, "d a b c"],
    ["empty", change([], { reset: true }), ""],
  ])("%s", (_, diff, expected) => {
    expect(texts(merged(page, { 0: { 0: diff } }, { 1: "later" })).join(" ")).toBe(expected);
  });

  test("rows carry their stream's ref", () => {
    expect(merged(page)).toContain('<li id="a" data-phx-stream="0">a</li><li id="b"');
  });

  test("rows go with their container, even if nobody looked in between", () => {
    expect(texts(merged(page, { 0: "" }, { 0: list(["d"]) }))).toEqual(["d"]);
  });

  test("rows outlive a change of template that keeps their container", () => {
    expect(texts(merged(page, { 0: list(["d"]) }))).toEqual(["a", "b", "c", "d"]);
  });

  test("a long run of inserts loses none", () => {
    const row = (id) => ({
      k: { 0: { 0: id, 1: id }, kc: 1 },
      stream: ["0", [[id, -1, null]], []],
    });
    const diffs = Array.from({ length: 450 }, (_, index) => ({ 0: { 0: row(`r${index}`) } }));
    expect(texts(merged(page, ...diffs))).toHaveLength(453);
  });

  test("a component in an older row still changes", () => {
    const first = {
      0: { k: { 0: { 0: 1 }, kc: 1 }, s: ["", ""], stream: ["0", [["a", -1, null]], []] },
      c: { 1: { 0: "old", s: ['<tr id="a"><td>', "</td></tr>"] } },
      s: ['<table><tbody id="rows" phx-update="stream">', "</tbody></table>"],
    };
    expect(merged(first, { c: { 1: { 0: "new" } } })).toContain(
      '<tr data-phx-component="1" id="a" data-phx-stream="0"><td>new</td></tr></tbody>',
    );
  });
});

describe('phx-update="ignore"', () => {
  const statics = ['<p id="map" phx-update="ignore" class="', '" data-zoom="', '">', "</p>"];

  test("keeps content and attributes, all but the data ones", () => {
    expect(
      merged({ 0: "a", 1: "1", 2: "first", s: statics }, { 0: "b", 1: "2", 2: "second" }),
    ).toBe('<p id="map" phx-update="ignore" class="a" data-zoom="2">first</p>');
  });

  test("starts from the HTTP response", () => {
    const response = fragmentTree('<div><p id="map" phx-update="ignore">dead</p></div>');
    const view = new View(response.children[0]);
    view.merge({ 0: "a", 1: "1", 2: "live", s: statics });
    expect(htmlOf(view)).toContain(">dead<");
  });
});
