import type { Recording, Step } from "../../src/recording/format.ts";
import { hasSameValues } from "../shared/same-values.ts";

const texts = new WeakMap<Step, string>();

/**
 * The background answers with all-new objects. This keeps the old ones that have not changed, so
 * that an edit is exported once, and only its own rows are drawn again.
 */
export function reuseUnchanged(old: Recording, fresh: Recording): Recording {
  const steps = fresh.steps.map((step, at) => {
    const before = old.steps[at];
    return before && isSameStep(before, step) ? before : step;
  });
  const isSame =
    hasSameValues(old, { ...fresh, steps: old.steps, pages: old.pages }) &&
    hasSameValues(old.steps, steps) &&
    hasSameValues(old.pages, fresh.pages);
  return isSame ? old : { ...fresh, steps };
}

export function hasSameSteps(one: Recording, other: Recording): boolean {
  const { steps } = other;
  return (
    one.steps.length === steps.length && one.steps.every((step, at) => isSameStep(step, steps[at]))
  );
}

export function isSameStep(one: Step, other?: Step): boolean {
  return one === other || (other !== undefined && textOf(one) === textOf(other));
}

/** With sorted keys, because Chromium's storage sorts them. */
function textOf(step: Step): string {
  const text = texts.get(step) ?? JSON.stringify(step, withSortedKeys);
  texts.set(step, text);
  return text;
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}
