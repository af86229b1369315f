import type { Recording } from "../../src/recording/format.ts";
import { hasSameValues } from "../shared/same-values.ts";

/**
 * Reuses the old objects for unchanged steps, since the background always sends new ones. An edit
 * is then exported only once, and only its own rows re-render.
 */
export function reuseUnchanged(old: Recording, fresh: Recording): Recording {
  const steps = fresh.steps.map((step, at) => {
    const before = old.steps[at];
    return before && isSameData(before, step) ? before : step;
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
    one.steps.length === steps.length && one.steps.every((step, at) => isSameData(step, steps[at]))
  );
}

/** Deep equality. Ignores undefined values, which storage drops, and order: Chromium sorts keys. */
function isSameData(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (!isObject(one) || !isObject(other)) return false;
  for (const key in one) if (!isSameData(one[key], other[key])) return false;
  for (const key in other) if (!Object.hasOwn(one, key) && other[key] !== undefined) return false;
  return true;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}
