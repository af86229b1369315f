import * as v from "valibot";
import { type Recording, type Step, stepSchema } from "../format.ts";
import { isMasked } from "../secrets/placeholders.ts";
import { changeField, changeUrl } from "./edit.ts";

// When a step's value differs from its request, either a script changed it before sending (export
// must send the request's value) or someone edited the file (export must use the step's). To tell
// the two apart, a saved step has a copy of its value in `recorded`.

const VALUE_KEYS: Partial<Record<Step["type"], string>> = {
  visit: "url",
  fill: "value",
  select: "options",
  check: "checked",
  upload: "files",
  press: "key",
};
/** Applying an edit reads all later pages. With more edits than this, the steps only warn. */
const MAX_APPLIED_EDITS = 100;

/** The step as it is saved in a file. */
export function withRecorded(step: Step): Step & { recorded?: unknown } {
  return { ...step, recorded: valueOfStep(step) };
}

/** Applies each value that differs from its `recorded` copy as if it was edited in the panel. */
export function withHandEdits(recording: Recording, recorded: unknown[]): Recording {
  const originals = recording.steps.map((step, index) => originalOf(step, recorded[index]));
  const edited = recording.steps.flatMap((step, index) =>
    originals[index] ? { step, index } : [],
  );
  const isApplied = edited.length <= MAX_APPLIED_EDITS;
  const steps = recording.steps.map((step, index): Step => {
    const original = originals[index];
    if (!original) return step;
    return isApplied ? original : { ...step, unproven: "changed" };
  });
  let result = { ...recording, steps };
  for (const { step, index } of isApplied ? edited : []) result = applyEdit(result, index, step);
  return result;
}

/** The step before its value was edited, if it was. */
function originalOf(step: Step, recorded: unknown): Step | undefined {
  if (recorded === undefined || recorded === valueOfStep(step)) return undefined;
  // If the request's URL was edited too, the recording was moved to another site: not an edit.
  if (step.type === "visit" && step.effect.requests[0]?.url !== recorded) return undefined;
  const { success, output } = v.safeParse(stepSchema, withValue(step, recorded));
  const differs =
    success && JSON.stringify(valueOfStep(output)) !== JSON.stringify(valueOfStep(step));
  return differs ? output : undefined;
}

function applyEdit(recording: Recording, index: number, edited: Step): Recording {
  // An earlier edit may have given the step other pages.
  const step = withValue(recording.steps[index] as Step, valueOfStep(edited));
  if (step.type === "visit") return changeUrl(recording, index, step.url);
  const isPlain = step.type === "fill" && !isMasked(step.value);
  return changeField(recording, index, isPlain ? { ...step, secret: undefined } : step);
}

function valueOfStep(step: Step): unknown {
  return Reflect.get(step, VALUE_KEYS[step.type] ?? "");
}

function withValue(step: Step, value: unknown): Step {
  return { ...step, [VALUE_KEYS[step.type] ?? ""]: value };
}
