import * as v from "valibot";
import { type Recording, type Step, stepSchema } from "../format.ts";
import { isMasked } from "../secrets/placeholders.ts";
import { changeField, changeUrl } from "./edit.ts";

// A value that differs from what its request carried may be a script's work, which export must
// repeat, or an edit of the file, which it must follow. To tell them apart, a file has each value
// a second time, as `recorded`.

const ENTERED: Partial<Record<Step["type"], string>> = {
  visit: "url",
  fill: "value",
  select: "options",
  check: "checked",
  upload: "files",
  press: "key",
};
/** Following an edit goes through all later pages. Past this many, the steps only warn. */
const MOST_FOLLOWED = 100;

/** The step as a file holds it. */
export function withRecorded(step: Step): Step & { recorded?: unknown } {
  return { ...step, recorded: enteredIn(step) };
}

/** Takes each value that is not the `recorded` one as the panel takes an edit. */
export function withHandEdits(recording: Recording, recorded: unknown[]): Recording {
  const originals = recording.steps.map((step, index) => originalOf(step, recorded[index]));
  const edited = recording.steps.flatMap((step, index) =>
    originals[index] ? { step, index } : [],
  );
  const isFollowed = edited.length <= MOST_FOLLOWED;
  const steps = recording.steps.map((step, index): Step => {
    const original = originals[index];
    if (!original) return step;
    return isFollowed ? original : { ...step, unproven: "changed" };
  });
  let result = { ...recording, steps };
  for (const { step, index } of isFollowed ? edited : []) result = followed(result, index, step);
  return result;
}

/** The step before its value was edited, if it was. */
function originalOf(step: Step, recorded: unknown): Step | undefined {
  if (recorded === undefined || recorded === enteredIn(step)) return undefined;
  // An address that was also replaced in its request is the evidence of another place.
  if (step.type === "visit" && step.effect.requests[0]?.url !== recorded) return undefined;
  const { success, output } = v.safeParse(stepSchema, withEntered(step, recorded));
  const differs = success && JSON.stringify(enteredIn(output)) !== JSON.stringify(enteredIn(step));
  return differs ? output : undefined;
}

function followed(recording: Recording, index: number, edited: Step): Recording {
  // An earlier edit may have given the step other pages.
  const step = withEntered(recording.steps[index] as Step, enteredIn(edited));
  if (step.type === "visit") return changeUrl(recording, index, step.url);
  const isPlain = step.type === "fill" && !isMasked(step.value);
  return changeField(recording, index, isPlain ? { ...step, secret: undefined } : step);
}

function enteredIn(step: Step): unknown {
  return Reflect.get(step, ENTERED[step.type] ?? "");
}

function withEntered(step: Step, value: unknown): Step {
  return { ...step, [ENTERED[step.type] ?? ""]: value };
}
