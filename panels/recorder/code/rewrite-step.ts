import {
  type ExportOptions,
  type ExportResult,
  exportRecording,
} from "../../../src/export/index.ts";
import type { Recording } from "../../../src/recording/format.ts";

/** How many steps on each side are exported with a step. They usually hold its whole form. */
const NEIGHBOURS = 8;

/**
 * Updates one step's lines in the export of `before`, by exporting only the steps around it. That
 * takes constant time, but leaves the other lines stale, so the result is for display only.
 * Undefined if the lines did not change, or depend on steps that are further away.
 */
export function rewriteStep(
  exported: ExportResult,
  index: number,
  [before, after]: [Recording, Recording],
  options: ExportOptions,
): ExportResult | undefined {
  const range = exported.steps[index]?.lines;
  if (!range || before.steps.length !== after.steps.length) return undefined;
  const [old, now] = [before, after].map((recording) => {
    const start = Math.max(0, index - NEIGHBOURS);
    const steps = recording.steps.slice(start, index + NEIGHBOURS + 1);
    const part = exportRecording({ ...recording, steps }, { ...options, suggestFor: [] });
    return linesOf(part, index - start);
  });
  if (!old || !now || old === now || old !== linesOf(exported, index)) return undefined;

  const [first, last] = range;
  const lines = now.split("\n");
  const growth = lines.length - (last - first + 1);
  const code = exported.code
    .split("\n")
    .toSpliced(first - 1, last - first + 1, ...lines)
    .join("\n");
  const steps = exported.steps.map((step): typeof step => {
    const [from = 0, to = 0] = step.lines ?? [];
    if (to < last) return step;
    return { ...step, lines: [from > last ? from + growth : from, to + growth] };
  });
  return { ...exported, code, steps };
}

function linesOf({ code, steps }: ExportResult, index: number): string | undefined {
  const [first, last] = steps[index]?.lines ?? [];
  return first
    ? code
        .split("\n", last)
        .slice(first - 1)
        .join("\n")
    : undefined;
}
