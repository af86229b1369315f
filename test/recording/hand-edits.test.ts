import { expect, test } from "vitest";
import { exportRecording, targets } from "../../src/export/index.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import { field, onPage } from "../export/flow.ts";

const FORM = `<form method="post" action="/save">${field("Name", "name")}${field("PIN", "pin")}
  ${field("Gift", "gift", "type=checkbox")}
  <label>Size <select name="size"><option>Tiny<option>Medium<option>Huge</select></label>
  <button>Save</button></form>`;

/** A saved flow, with the fields of some steps changed in the file. */
function reopened(changes = {}, set = {}) {
  const { recording } = onPage(FORM, "/new")
    .fill("[name=name]", "Zither")
    .secret("[name=pin]", 1, { name: "PIN" })
    .check("[name=gift]")
    .select("select", "Medium")
    .click("button", { set, to: "/", page: '<p id="flash-info">Saved Zither</p>' });
  const data = JSON.parse(serializeRecording(recording));
  for (const [index, change] of Object.entries(changes)) Object.assign(data.steps[index], change);
  return parseRecording(JSON.stringify(data));
}

test("the request and the next page follow values that were changed in the file", () => {
  const recording = reopened({
    1: { value: "Lute" },
    2: { value: "1234" },
    3: { checked: false },
    4: { options: [{ value: "Huge", text: "Huge" }] },
  });
  expect(Object.fromEntries(recording.steps[5].effect.requests[0].params)).toEqual({
    name: "Lute",
    pin: "1234",
    size: "Huge",
  });
  for (const { name: target } of targets) {
    const { code, steps } = exportRecording(recording, { target });
    expect(code, target).toContain("Lute");
    expect(code, target).not.toMatch(/Zither|Medium|PIPEWRIGHT_PIN/);
    expect(steps[1].reason, target).toContain("changed after it was recorded");
  }
});

test("a changed address is visited, under a warning", () => {
  const { code, steps } = exportRecording(reopened({ 0: { url: "http://localhost:4000/add" } }));
  expect(code).toContain('visit("/add")');
  expect(steps[0].state).toBe("warning");
});

test("a value that a script rewrote is no edit", () => {
  const { steps } = reopened({}, { name: "ZITHER-1" });
  expect(steps[5].effect.requests[0].params[0]).toEqual(["name", "ZITHER-1"]);
  expect(steps.filter(({ unproven }) => unproven)).toEqual([]);
});
