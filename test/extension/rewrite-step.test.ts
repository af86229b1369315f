import { expect, test } from "vitest";
import { keptRecording } from "../../conformance/kept.ts";
import { rewriteStep } from "../../panels/recorder/code/rewrite-step.ts";
import { exportRecording } from "../../src/export/index.ts";
import { annotate } from "../../src/recording/editing/edit.ts";

const flow = keptRecording("live-ordinary-fields");
const long = { ...flow, steps: Array(5).fill(flow.steps).flat() };
const index = 2 * flow.steps.length + 1;

test.each(["phoenix-test", "playwright"])("a comment is rewritten as %s exports it", (target) => {
  const options = { target, suggestFor: [] };
  let before = long;
  let shown = exportRecording(before, options);
  for (const comment of ["A", "A\nB", undefined]) {
    const after = annotate(before, index, { comment });
    shown = rewriteStep(shown, index, [before, after], options);
    expect(shown).toEqual(exportRecording(after, options));
    before = after;
  }
});

test("lines that the steps nearby do not explain are left to a whole export", () => {
  const other = exportRecording(annotate(long, index, { comment: "Other" }));
  const edited = annotate(long, index, { comment: "A" });
  expect(rewriteStep(other, index, [long, edited], {})).toBeUndefined();
});
