import type { Recording } from "../recording/format.ts";
import { liveViewTest } from "./live-view-test/index.ts";
import { phoenixTest } from "./phoenix-test/index.ts";
import type { ExportOptions, ExportResult, ExportTarget } from "./target.ts";

export type { ExportOptions, ExportResult, StepResult } from "./target.ts";

const all: ExportTarget[] = [phoenixTest, liveViewTest];

export const targets = all.map(({ name, label, language }) => ({ name, label, language }));

/** Throws if an option is not valid. Whatever is wrong with a step is that step's warning. */
export function exportRecording(recording: Recording, options: ExportOptions = {}): ExportResult {
  const name = options.target ?? phoenixTest.name;
  const target = all.find((each) => each.name === name);
  if (!target) {
    const known = all.map((each) => each.name).join(", ");
    throw new Error(`Unknown target ${JSON.stringify(name)}. The targets are: ${known}.`);
  }
  return target.write(recording, options);
}
