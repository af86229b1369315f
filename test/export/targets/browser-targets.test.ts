// The conformance run has the real libraries run these targets' code. This covers their choices.
import { describe, expect, test } from "vitest";
import * as data from "../../../conformance/data/kept.ts";
import { keptRecording } from "../../../conformance/kept.ts";
import { exportRecording } from "../../../src/export/index.ts";
import { DONE, field, onPage, onView } from "../flow.ts";

const [PLAYWRIGHT, WALLABY] = ["phoenix-test-playwright", "wallaby"];
const kept = (name, target, options) =>
  exportRecording(keptRecording(name), { target, ...options });
const codeOf = (flow, target) => exportRecording(flow.recording, { target }).code;

test.each([
  [
    '<a href="/a">Edit</a><a href="/b">Edit all</a>',
    'click_link(nil, "Edit", exact: true)',
    `Query.xpath(".//a[normalize-space()='Edit']")`,
  ],
  // Playwright ignores case, and Wallaby takes an id for a name.
  [
    '<a id="one" href="/a">Edit</a><a href="/b">Credit</a>',
    'click_link(nil, "Edit", exact: true)',
    'Query.link("Edit")',
  ],
  ['<a href="/a">Edit</a><a id="Edit" href="/b">Change</a>', 'click_link("Edit")', "Query.xpath("],
  // Neither escapes a quote.
  ['<a id="say" href="/a">Say "hi"</a>', "click(~s|#say:has-text(", 'Query.css("#say"'],
])("each library's rules name the link in %s", (html, playwright, wallaby) => {
  const flow = onPage(html).click("a", { page: DONE });
  expect(codeOf(flow, PLAYWRIGHT)).toContain(playwright);
  expect(codeOf(flow, WALLABY)).toContain(wallaby);
});

test("a field keeps the focus when a key follows, and a date is not typed", () => {
  const fields = field("City", "city") + field("Day", "day", 'type="date"');
  const flow = onPage(`<form>${fields}</form>`)
    .fill("[name=city]", "Os")
    .press("[name=city]", "ArrowDown", {})
    .fill("[name=day]", "2026-03-04");
  expect(codeOf(flow, PLAYWRIGHT)).toMatch(/perform\(:fill, .*"Os"[\s\S]*fill_in\("Day"/);
  expect(codeOf(flow, WALLABY)).toMatch(/\[:down_arrow\][\s\S]*enter\(Query.text_field\("Day"\)/);
});

describe.each([PLAYWRIGHT, WALLABY])("%s", (target) => {
  test("waits for the LiveView before it acts, and never sleeps", () => {
    const code = codeOf(onView("<button>Go</button>").click("button", { view: DONE }), target);
    expect(code).toMatch(/\|> await_page\(\)\s+\|> click/);
    expect(code).not.toMatch(/sleep/);
  });

  test("waits for a live_select's options before a key picks one", () => {
    const { code } = kept("live-widget-select-by-keys", target);
    expect(code).toMatch(/"Ber"\)\)\s+\|> await_page\(\)\s+\|> assert_has\(.*city"\] li/);
  });

  test("sends what the browser sent after a double click, a key event or Back", () => {
    const body = (name) => kept(name, target).code.split("\n  end")[0];
    expect(body("live-double-click-on-button").match(/"Add"/g)).toHaveLength(1);
    expect(body("live-key-for-each-letter")).toContain("with_timers(");
    expect(body("static-link-then-back").match(/visit\("\/static/g)).toHaveLength(2);
  });

  test("asserts nothing that is hidden", () => {
    const page = '<p id="flash-info" class="hidden">Secret</p><h1>Shown</h1>';
    const code = codeOf(onPage('<a href="/a">Go</a>').click("a", { page }), target);
    expect(code).toContain("Shown");
    expect(code).not.toContain("Secret");
  });

  test("logs in by the cookie of the project's own helper", () => {
    const { code } = kept("logged-in-setting", target, { module: "ShopWeb" });
    expect(code).toContain("ShopWeb.ConnCase.register_and_log_in_user(context)");
    expect(code).toContain("defp take_session(");
  });
});

test("what Wallaby cannot do is a warning at its step", () => {
  const reasons = (name) =>
    kept(name, WALLABY)
      .steps.map(({ reason }) => reason)
      .join();
  expect(reasons("static-link-to-download")).toContain("cannot see a download");
  expect(reasons("static-link-in-shadow-root")).toContain("cannot enter a shadow root");
});

test("a flow that depends on scripts is offered the project's browser target", () => {
  const offered = (name, target, options) => kept(name, target, options).offer?.target;
  expect(offered("live-drag-for-hook", "phoenix-test")).toBe(PLAYWRIGHT);
  expect(offered("live-hook-event", "live-view-test", { libraries: { wallaby: "0.31.0" } })).toBe(
    WALLABY,
  );
  for (const name of ["live-widget-pickers", "static-widget-editors", "live-widget-pointer"])
    expect(offered(name, "phoenix-test"), name).toBe(PLAYWRIGHT);
  expect(offered("live-hook-event", PLAYWRIGHT)).toBeUndefined();
  expect(offered("live-edit-row", "phoenix-test")).toBeUndefined();
  expect(offered("live-hook-on-mount", "phoenix-test")).toBeUndefined();
});

test.each([PLAYWRIGHT, WALLABY, "playwright"])("%s awaits the timers of keys alone", (target) => {
  const flow = onPage(`<form>${field("City", "city") + field("Tags", "tags")}</form>`)
    .fill("[name=city]", "Oslo")
    .fill("[name=tags]", "red,");
  Object.assign(flow.recording.steps.at(-1), { typed: "insert" });
  const calls = codeOf(flow, target).match(/(\|> with_timers|await withTimers)\([^"]*"[^"]*/g);
  expect(calls).toEqual([expect.stringMatching(/tags/i)]);
});

test("the set-up keeps the text that an editor held, as a selection counts in it", () => {
  const recording = data.keptRecording("contact-edit");
  const { before, target } = recording.steps[2];
  const field = '<input type="hidden" id="draft" value="Customer">';
  recording.pages[before.view] = recording.pages[before.view].replace("</form>", `${field}$&`);
  const fixture = () =>
    exportRecording(recording, { target: WALLABY, project: data.keptFacts() }).code.split(
      "|> visit",
    )[0];
  expect(fixture()).not.toContain("status:");

  const effect = { requests: [], events: [], dialogs: [], after: before };
  recording.steps.splice(2, 0, { type: "click", selection: [3, 3], before, target, effect });
  expect(fixture()).toContain("status:");
});
