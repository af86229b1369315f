import { expect, test } from "vitest";
import { diagnose } from "../../src/repair/index.ts";
import { RunHistory } from "../../src/workspace/fix/history.ts";
import { onPage } from "../export/flow.ts";
import { temporaryFolder } from "../support/command.ts";

const source = { text: "", sites: [], literals: [] };
const call = (name, args, page) => ({ name, site: 0, args, scopes: [], page });

test("of the recorded steps with the same words, a call gets its own page's", async () => {
  const next = (href) => `<a href="${href}">Next</a>`;
  const { recording } = onPage(next("/orders/7/address"), "/cart")
    .click("a", { page: next("/orders/7/pay") })
    .click("a", { page: "Paid" });
  const calls = ["/cart", "/orders/1/address"].map((path) =>
    call("click_link", ["Next"], { kind: "page", html: "<p>", path }),
  );
  const memory = new RunHistory(temporaryFolder(), [recording]);
  const { earlier } = await memory.recall({ module: "A", name: "b", calls }, { source });
  expect(calls.map((each) => earlier(each).attribs.href)).toEqual([
    "/orders/7/address",
    "/orders/7/pay",
  ]);
});

test("a recorded row counts only where the test has the same record", async () => {
  const table = (...rows) =>
    `<table>${rows.map(([id, ...cells]) => `<tr id="notes-${id}"><td>${cells.join("<td>")}<td><a href="/notes/${id}">Edit</a>`).join("")}</table>`;
  const recorded = table([7, "Milk", "small"], [8, "Bread", "large"]);
  const { recording } = onPage(recorded).click("#notes-8 a", { page: "Bread" });
  const earlierOn = async (html) => {
    const scopes = [{ site: 0, selector: "#notes-1" }];
    const calls = [{ ...call("click_link", ["Edit"], { kind: "page", html, path: "/" }), scopes }];
    const memory = new RunHistory(temporaryFolder(), [recording]);
    const { earlier } = await memory.recall({ module: "A", name: "b", calls }, { source });
    return earlier(calls[0])?.attribs.href;
  };
  expect(await earlierOn(table([1, "Bread", "some size"]))).toBe("/notes/8");
  expect(await earlierOn(table([1, "some name", "some size"]))).toBeUndefined();
});

test("a click that now opens a dialog is named, and no step is made up", () => {
  const view = (html) => ({ kind: "view", html: `<div><button>Delete</button>${html}</div>` });
  const confirming = view('<div role="dialog"><button>Yes, delete</button></div>');
  const calls = [
    { ...call("element", ["button"], view("")), result: {} },
    { ...call("render_click", []), result: { page: confirming } },
    { ...call("has_element?", ["#row"], confirming), result: {} },
  ];
  const failure = { message: "Expected false or nil, got true" };
  expect(diagnose({ source, calls, failure, earlier() {} })).toEqual({
    kind: "broken",
    message: expect.stringMatching(/^The last click opened a dialog\..*\nExpected false/),
  });
});
