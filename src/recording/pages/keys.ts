import type { Snapshot, Step } from "../format.ts";

export function snapshotsOf(step: Step): Snapshot[] {
  const before = step.type === "visit" ? undefined : step.before;
  return [before, step.effect.late?.first, step.effect.after].filter((one) => one !== undefined);
}

/** The keys of the pages that these steps refer to, each once. */
export function pageKeys(steps: Step[]): string[] {
  const keys = steps.flatMap(snapshotsOf).flatMap(({ page, view }) => [page, view]);
  return [...new Set(keys.filter((key) => key !== undefined))];
}
