import { expect, test } from "vitest";
import { targets } from "../../src/export/index.ts";
import { readyLines } from "../../src/extension/inspector/ready-lines.ts";

const VIEW = `<div id="phx-GPMsO4A_K2PRHRJx" data-phx-main data-phx-session="s">
  <h1>Orders</h1><hr data-hook="rule">
  <button phx-click="refresh"><b id="icon"></b>Refresh</button>
  <form id="order" phx-change="check" phx-submit="save">
    <label for="gift">Gift</label><input type="checkbox" id="gift" name="gift" value="yes">
    <label for="size">Size</label>
    <select id="size" name="size"><option value="">Any</option><option value="s">Small</option></select>
    <button id="save">Save "it"</button>
  </form></div>`;
const PAGE = `<!doctype html><a id="out" href="/help">Help</a>${VIEW}`;
const STATIC = `<!doctype html><h1>Search</h1><form id="find" method="post" action="/find">
  <label for="word">Word</label><input id="word" name="q[word]"><button>Find</button></form>`;

/** The lines for the element that the browser knows by this tag and id, or this text. */
function linesFor(tag, { id, name, text = "", ...known }, target = "phoenix-test", live = true) {
  const attributes = JSON.parse(JSON.stringify({ id, name }));
  const trace = {
    levels: [{ tag, attributes, text, index: 0 }],
    namesakes: 0,
    inView: live && id !== "out",
  };
  const inspection = {
    url: "http://localhost:4000/orders",
    root: "document",
    candidates: [],
    target: { tag, name: text, selectors: [tag] },
    trace,
    ...known,
  };
  const { presence, lines } = readyLines(
    inspection,
    live ? { page: PAGE, view: VIEW, fromDom: false } : { page: STATIC, fromDom: false },
    { target, testIdAttribute: "data-hook" },
  );
  return [presence, ...lines.map(({ state, code }) => `${state} ${code}`.trim())];
}

test.each([
  ["h1", { text: "Orders" }, ['|> assert_has("h1", text: "Orders")']],
  ["hr", {}, ['|> assert_has(~s|[data-hook="rule"]|)']],
  ["b", { id: "icon" }, ['|> click_button("Refresh")', '|> assert_has("#icon")']],
  ["input", { id: "gift", name: "gift" }, ['|> check("Gift")', '|> assert_has("#gift")']],
  [
    "select",
    { id: "size", name: "size" },
    ['|> select("Size", option: "Small")', '|> assert_has("#size")'],
  ],
  ["button", { id: "save" }, ['|> click_button(~s|Save "it"|)', '|> assert_has("#save")']],
])("a %s gets the lines that suit it", (tag, known, lines) => {
  expect(linesFor(tag, known)).toEqual(["server", ...lines.map((line) => `proven ${line}`)]);
});

test("the lines follow the target", () => {
  expect(linesFor("b", { id: "icon" }, "live-view-test")).toEqual([
    "server",
    'proven view |> element("button", "Refresh") |> render_click()',
    'proven assert has_element?(view, "#icon")',
  ]);
});

test.each(targets)("$name has lines for a field and a heading of a plain page", ({ name }) => {
  expect(linesFor("input", { id: "word", name: "q[word]" }, name, false)).toEqual([
    "server",
    expect.stringMatching(/^proven (?!.*assert).*"text"/s),
    expect.stringMatching(/^proven .*"#word".*$/),
  ]);
  expect(linesFor("h1", { text: "Search" }, name, false).at(-1)).toMatch(/^proven .*Search/s);
});

test.each(["phoenix-test", "phoenix-test-0.2"])(
  "in %s, a button's line does not touch its form's fields",
  (target) => {
    expect(linesFor("button", { text: "Find" }, target, false)[1]).toBe(
      'proven |> click_button("Find")',
    );
  },
);

test("under Playwright, a script's field is filled, and one that takes no input warns", () => {
  const lineFor = (known) =>
    linesFor("textarea", { id: "chat", field: "<textarea>", ...known }, "playwright", false)[1];
  expect(lineFor({})).toBe('proven await page.locator("textarea").fill("text");');
  expect(lineFor({ state: "disabled" })).toMatch(/^warning /);
  expect(lineFor({ state: "hidden" })).toMatch(/^warning /);
});

test("what the test cannot see is told apart, and its assertion warns", () => {
  expect(linesFor("button", { id: "chat", text: "Chat" })).toEqual([
    "browser",
    "skipped",
    'warning |> assert_has("button")',
  ]);
  expect(linesFor("a", { id: "out" })).toEqual([
    "layout",
    'proven |> visit("/help")',
    'warning |> assert_has("a")',
  ]);
});
