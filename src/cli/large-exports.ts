// Limits the memory that an export uses, and shows the progress of a long one.

import { limitPages } from "../analysis/pages/folding.ts";

import type { Recording } from "../recording/format.ts";

/** Trees for this much HTML take about 60 MB. A typical recording has less, and is never folded. */
const KEPT_SIZE = 5e6;
const OPEN_SIZE = 3e5;
const FIRST_REPORT_MS = 2000;
const NEXT_REPORT_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

let isShown = false;

/** Folding makes much garbage, which by default V8 lets grow to several times the live heap. */
export async function prepareForFile(bytes: number): Promise<void> {
  if (bytes > KEPT_SIZE) (await import("node:v8")).setFlagsFromString("--heap-growing-percent=20");
}

export function prepareForExport({ steps }: Recording): void {
  let due = performance.now() + FIRST_REPORT_MS;
  function onStep(task: string, index: number): void {
    if (!process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + NEXT_REPORT_MS;
    // An export is synchronous, so this runs once it has ended.
    if (!isShown) queueMicrotask(clearProgress);
    isShown = true;
    process.stderr.write(`${CLEAR_LINE}${task}: step ${index + 1} of ${steps.length}`);
  }
  limitPages({ keptSize: KEPT_SIZE, openSize: OPEN_SIZE, onStep });
}

export function clearProgress(): void {
  if (isShown) process.stderr.write(CLEAR_LINE);
  isShown = false;
}
