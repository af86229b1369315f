import { expect, test } from "vitest";
import { exportRecording } from "../../src/export/index.ts";
import { applyReplay } from "../../src/extension/replay/apply-replay.ts";
import { annotate, changeField } from "../../src/recording/editing/edit.ts";
import { pairSteps } from "../../src/recording/editing/replay-evidence.ts";
import { elementOf, targetFor, treesOf } from "../../src/recording/pages/snapshot.ts";
import { field, onPage } from "../export/flow.ts";

const FORM = `<form method="post" action="/items">${field("Name", "name")}${field("Note", "note")}<button>Save</button></form>`;

/** Creates the item `id`, and opens it for editing. */
function run(id, { note = true, banner = "" } = {}) {
  const flow = onPage(FORM).fill("[name=name]", "Kite");
  if (note) flow.fill("[name=note]", "Red");
  const page = `${banner}<h1>Kite</h1><a href="/items/${id}/edit">Edit</a>`;
  const { steps, pages } = flow
    .click("button", { to: `/items/${id}`, page })
    .click("a", { page: "<h1>Edit</h1>" }).recording;
  // Page keys are digests, so those of two runs never clash.
  const text = JSON.stringify({ version: 1, title: "", steps, pages });
  return JSON.parse(text.replace(/"p(\d+)"/g, `"run${id}-$1"`));
}

const warned = (recording) =>
  exportRecording(recording).steps.flatMap(({ state }, at) => (state === "warning" ? at : []));

test("a replay without a disabled step proves the rest, until it is enabled again", () => {
  const recording = annotate(run(7), 2, { disabled: true });
  expect(warned(recording)).toEqual([3]);
  const { steps, pages } = run(8, { note: false });
  const { updated } = applyReplay(recording, { steps: steps.toSpliced(2, 0, undefined), pages });
  expect(warned(updated)).toEqual([]);
  expect(warned(annotate(updated, 2, { disabled: undefined }))).toEqual([2, 3]);
});

test("an edit is proven only by a replay that reaches the end", () => {
  const old = run(7);
  const changed = changeField(old, 1, { ...old.steps[1], value: "Lute" });
  const { steps, pages } = run(8);
  const after = (recording, replayed) => applyReplay(recording, { steps: replayed, pages }).updated;
  expect(warned(after(changed, steps.slice(0, 3)))).toEqual([1]);
  expect(warned(after(changed, steps))).toEqual([]);
  const disabled = annotate(old, 2, { disabled: true });
  expect(warned(after(disabled, [...steps.slice(0, 2), undefined]))).toEqual([3]);
});

test("a step that found its field as it should be is proven", () => {
  const page = FORM.replace(
    "<button",
    `<input type=hidden name=gift value=false>${field("Gift", "gift", "type=checkbox value=true")}$&`,
  );
  const saved = { to: "/items", page: "<h1>Saved</h1>" };
  const old = onPage(page).check("[type=checkbox]").click("button", saved).recording;
  old.steps[1].target.name = "Gift";
  const edited = changeField(old, 1, { ...old.steps[1], checked: false });
  const { steps, pages } = onPage(page).click("button", saved).recording;
  const { updated } = applyReplay(edited, { steps: steps.toSpliced(1, 0, undefined), pages });
  expect(warned(updated)).toEqual([]);
  expect(exportRecording(updated).code).toContain('uncheck("Gift")');
});

test("a check follows its element onto the fresh page", () => {
  const old = run(7);
  const trees = treesOf(old, old.steps[3].effect.after);
  const target = targetFor(trees, elementOf(trees, { node: "/1/2/1" }));
  const recording = annotate(old, 3, { checks: [{ kind: "text", expected: "Kite", target }] });
  const { updated } = applyReplay(recording, run(8, { banner: "<h1>Sale</h1>" }));
  expect(updated.steps[3].checks[0].target).toMatchObject({ name: "Kite", node: "/1/2/2" });
});

test("evidence of a part fits only if the rest uses no record of the earlier run", () => {
  const { steps, pages } = run(8);
  expect(applyReplay(run(7), { steps: steps.slice(0, 3), pages }).consistent).toBe(true);
  const { consistent, updated } = applyReplay(run(7), { steps: steps.slice(0, 4), pages });
  expect([consistent, updated.steps.at(-1).unproven]).toEqual([false, "earlier-edit"]);
});

test("steps are paired with what the recorder saw, unless someone else acted", () => {
  const [visit, open, item, fill] = ["visit", "click", "click", "fill"].map((type) => ({ type }));
  const played = [visit, open, item];
  expect(pairSteps(played, [visit, open, item], [1, 1, 3])).toEqual(played);
  expect(pairSteps(played, [visit, item], [1, 1, 2])).toEqual([visit, undefined, item]);
  expect(pairSteps(played, [visit, open, fill, item], [1, 2, 4])).toBeUndefined();
});
