// No part of a step is lost without a word.
import { expect, test } from "vitest";
import { keptRecording } from "../../../conformance/kept.ts";
import { exportRecording } from "../../../src/export/index.ts";
import { DONE, event, field, onPage, onView, request } from "../flow.ts";

const exported = (flow, target) => exportRecording(flow.recording, { target });
const change = (index, more) => (recording) => Object.assign(recording.steps[index], more);
const link = () => onPage('<a href="/next">Go</a>');

test.each(["playwright", "wallaby"])("%s warns of a gesture on an unknown element", (target) => {
  const flow = onPage("<h1>Home</h1>")
    .click("#drawn", {})
    .edit(({ steps }) => Object.assign(steps[1].target, { selectors: [] }));
  expect(exported(flow, target).steps[1]).toMatchObject({
    state: "warning",
    reason: expect.stringContaining("does not say which element"),
  });
});

test("a test with one tab visits what a click opened, unless the click sent more", () => {
  const opening = (...events) =>
    onView('<a href="/next" target="_blank" phx-click="track">Go</a>')
      .click("a", { events, requests: [request("document", "GET", "/next")], page: DONE })
      .edit(({ steps }) => Object.assign(steps[1].effect, { opened: 1 }));
  const plain = exported(opening(), "wallaby");
  expect([plain.steps[1].state, plain.code]).toEqual([
    "proven",
    expect.stringContaining('visit("/next")'),
  ]);
  expect(exported(opening(event("click", "track")), "wallaby").steps[1].reason).toContain(
    "another tab",
  );
});

test("Chrome's format leaves a field that reports when it loses the focus", () => {
  const flow = onView(field("Name", "name", 'phx-blur="check"')).fill("input", "Ada", {
    events: [event("blur", "check", { value: { value: "Ada" } })],
  });
  const { steps } = JSON.parse(exported(flow, "chrome-recorder").code);
  expect(steps.slice(-3)).toMatchObject([
    { type: "change", value: "Ada" },
    { type: "keyDown", key: "Tab" },
    { type: "keyUp", key: "Tab" },
  ]);
});

test.each(["phoenix-test", "conn-test"])("in %s a link's query sends no edit", (target) => {
  const flow = onPage('<p contenteditable></p><a href="/list?sort=name">Sort</a>')
    .fill("p", "Unsaved")
    .click("a", { page: "<h1>List</h1>" })
    .edit(({ steps }) => Object.assign(steps[1].target, { node: undefined }));
  expect(exported(flow, target).steps[1]).toMatchObject({
    state: "skipped",
    reason: expect.stringContaining("left before this was sent"),
  });
});

test("a step in a closed root that was also interrupted warns of both", () => {
  const flow = link()
    .click("a", { page: DONE })
    .edit(change(1, { closedRoot: true }))
    .edit(({ steps }) => Object.assign(steps[1].effect, { interrupted: "recorder" }));
  expect(exported(flow, "playwright").steps[1].reason).toMatch(/closed shadow root.*was stopped/);
});

test("a check that a script's element has an attribute asks for no value", () => {
  const target = { tag: "details", name: "", selectors: ["#drawn"] };
  const flow = link().edit(
    change(0, { checks: [{ kind: "attribute", attribute: "open", target }] }),
  );
  expect(exported(flow, "playwright").code).toContain('"#drawn[open]"');
});

test("Playwright expects an error page's status, and no other", () => {
  const codeFor = (status) =>
    exported(link().click("a", { page: DONE, status }), "playwright").code;
  expect(codeFor(403)).toMatch(
    /Promise\.all\(\[\s+page\.waitForResponse\(.*=== 403\),\s+.*click\(\)/,
  );
  expect(codeFor(200)).not.toContain("status()");
});

test.each([
  ["typescript", /refutePath\("\/notes\/new"\)\s+\.assertPath\("\/notes\/\*"\)/],
  ["playwright", /pathname !== "\/notes\/new"\);\s+await page\.waitForURL/],
  ["phoenix-test-playwright", /refute_path\("\/notes\/new"\)\s+\|> assert_path\("\/notes\/\*"\)/],
  ["wallaby", /refute_path\("\/notes\/new"\)\s+\|> assert_path.*defp refute_path/s],
])("%s does not take the form's path for the new record's", (target, waits) => {
  expect(exportRecording(keptRecording("static-reload-new-record"), { target }).code).toMatch(
    waits,
  );
});
