import { describe, expect, test } from "vitest";
import { exportRecordings } from "../../../src/export/index.ts";
import { documentTree } from "../../../src/html/parse.ts";
import { queryAll } from "../../../src/html/query.ts";
import { addressOf } from "../../../src/recording/pages/address.ts";
import { formatElixir } from "../../support/elixir.ts";
import { DONE, field, onPage } from "../flow.ts";

const FORM = `<h1>New</h1><form action="/save" method="post">${field("Name", "name", 'id="name"')}<button id="save" data-hook="go">Save</button></form><p id="hint">Be brief</p>`;
const RESULT = `${DONE}<h1>Saved</h1><ul id="names"><li>Ada</li><li>Bo</li></ul>
  <input id="name" value="Ada"><input id="on" type="checkbox" checked><p id="at">Saved at 10:31</p>
  <select id="kind"><option value="a">A</option><option value="b" selected>B</option></select>`;
const saved = (index = 2, notes = {}) =>
  onPage(FORM)
    .fill("input", "Ada")
    .click("button", { to: "/names", page: RESULT })
    .edit(({ steps }) => Object.assign(steps[index], notes));

test("a disabled step is skipped, and the others keep their places", () => {
  const flow = onPage('<a href="#top">Top</a><a id="b" href="/b">B</a>')
    .click("a")
    .click("#b", { page: "" });
  const { steps } = flow.edit(({ steps }) => Object.assign(steps[1], { disabled: true })).export();
  expect(steps).toMatchObject([
    { state: "proven" },
    { state: "skipped", reason: "Disabled." },
    { lines: [9, 10] },
  ]);
});

test("a comment stands above its code, and stays a comment", () => {
  expect(saved(1, { comment: "Her name\nSystem.halt() \u202e" }).code()).toContain(
    String.raw`# Her name
# System.halt() \u202E
|> fill_in(`,
  );
});

test("a chosen selector comes before the ladder, if it works", () => {
  expect(saved(1, { selector: "#name" }).code()).toContain('fill_in("#name", "Name", with: "Ada")');
  expect(saved(2, { selector: "#save" }).code()).toContain('click_button("#save", "Save")');
  for (const selector of ["#hint", "a[["]) {
    const { body, warnings } = saved(2, { selector }).export();
    expect(warnings).toEqual([expect.stringContaining(selector)]);
    expect(body).toContain('click_button("Save")');
  }
});

test("the app's own test case and test ids", () => {
  const html = '<a href="/a" data-hook="first"></a><a href="/a"></a>';
  const { code } = onPage(html)
    .click("a", { page: "" })
    .export({ testCase: "Shop.FeatureCase", testIdAttribute: "data-hook" });
  expect(code).toContain("use Shop.FeatureCase, async: true");
  expect(code).toContain('click_link(~s|[data-hook="first"]|, "")');
});

test("a changed step is a warning, and an imported one still has its call", () => {
  expect(saved(2, { unproven: "moved" }).export().warnings[0]).toMatch(/moved.*Replay/);
  const imported = saved().edit((recording) => {
    recording.pages = {};
    for (const step of recording.steps) {
      Object.assign(step, {
        unproven: "imported",
        effect: { requests: [], events: [], dialogs: [] },
      });
      if (step.before)
        Object.assign(step, {
          before: { url: step.before.url },
          target: { ...step.target, node: undefined },
        });
    }
  });
  const { body, states } = imported.export();
  expect(states).toEqual(["warning", "warning", "warning"]);
  expect(body).toMatch(
    /visit\("\/"\).*fill_in\("input", "", with: "Ada", exact: false\).*click_button\("Save"\)/s,
  );
  expect(imported.export({ target: "live-view-test" }).body).toContain(
    'element("button") |> render_click()',
  );
});

describe("suggestions", () => {
  test("are ranked, and hold nothing that was true before or will differ", () => {
    expect(saved().export().steps[2].suggestions).toEqual([
      { key: "appeared Done", label: "Flash “Done”", on: true },
      { key: "appeared Ada", label: "Saved “Ada”", on: true },
      { key: "appeared Saved", label: "Heading “Saved”", on: false },
      { key: "path", label: "Path is /names", on: true },
    ]);
  });

  test("are worked out only for the steps that ask, and the code is the same", () => {
    const [all, one] = [saved().export(), saved().export({ suggestFor: [0] })];
    expect(one.steps.map(({ suggestions }) => suggestions)).toEqual([
      all.steps[0].suggestions,
      undefined,
      undefined,
    ]);
    expect(one.code).toBe(all.code);
  });

  test.each(["phoenix-test", "live-view-test"])("can be switched either way for %s", (target) => {
    const body = saved(2, { suggested: { "appeared Done": false, "appeared Saved": true } }).code(
      target,
    );
    expect(body).toContain('"Saved"');
    expect(body).not.toContain("Done");
  });
});

describe("checks", () => {
  const checked = (kind, selector, rest = {}) => {
    const [element] = queryAll(
      documentTree(`<!DOCTYPE html><body>${kind === "absent" ? FORM : RESULT}`),
      selector,
    );
    const target = {
      tag: "p",
      name: "",
      selectors: [selector],
      node: element && addressOf(element),
    };
    return saved(2, { checks: [{ kind, target, ...rest }] });
  };

  test.each([
    ["present", "#names", {}, 'assert_has("#names")'],
    ["absent", "#hint", {}, 'refute_has("#hint")'],
    ["text", "h1", { expected: "Saved" }, 'assert_has("h1", text: "Saved")'],
    ["value", "#name", { expected: "Ada" }, 'assert_has(~s|#name[value="Ada"]|)'],
    ["value", "#kind", { expected: "b" }, 'assert_has(~s|#kind option[selected][value="b"]|)'],
    ["checked", "#on", { expected: "true" }, 'assert_has("#on[checked]")'],
    ["count", "li", { expected: "2" }, 'assert_has("#names > li", count: 2)'],
    [
      "attribute",
      "#on",
      { attribute: "type", expected: "checkbox" },
      'assert_has(~s|#on[type="checkbox"]|)',
    ],
  ])("%s of %s", (kind, selector, rest, expected) => {
    const flow = checked(kind, selector, rest);
    expect(flow.code().split("\n").at(-1)).toBe(`|> ${expected}`);
    expect(flow.export().steps[2].checks).toEqual([{ state: "proven" }]);
    expect(flow.code("live-view-test")).toContain("assert count(conn.resp_body, ");
  });

  test.each([
    ["text", "h1", { expected: "Other" }, "does not hold"],
    ["value", "#name", { expected: "typed" }, "renders back"],
    ["text", "#at", { expected: "Saved at 10:31" }, "a time"],
    ["present", "#scripted", {}, "not in the HTML"],
  ])("%s of %s is a warning", (kind, selector, rest, cause) => {
    const [, , step] = checked(kind, selector, rest).export().steps;
    const warning = { state: "warning", reason: expect.stringContaining(cause) };
    expect(step).toMatchObject({ ...warning, checks: [warning] });
  });
});

test("several recordings share a module, with a describe where the setup differs", async () => {
  const loggedIn = { ...saved().recording, loggedIn: true };
  const recordings = [saved().recording, loggedIn, saved(2, { unproven: "moved" }).recording];
  const { code, fileName, warnings } = exportRecordings(recordings);
  expect(code.match(/^ *(defmodule|import|describe|setup|test) [^,\n]*/gm)).toEqual([
    "defmodule MyAppWeb.RecordedFlowsTest do",
    "  import PhoenixTest",
    '  test "flow"',
    '  test "flow 3"',
    '  describe "as a logged-in user" do',
    "    setup :register_and_log_in_user",
    '    test "flow 2"',
  ]);
  expect({ fileName, warnings }).toEqual({ fileName: "recorded_flows_test.exs", warnings: 1 });
  expect(await formatElixir([code])).toEqual([code]);
});
