import { resolve } from "node:path";
import { exportRecording } from "../export/index.ts";
import { describeStep } from "../recording/describe.ts";
import type { Recording } from "../recording/format.ts";
import { UsageError } from "./errors.ts";
import { readRecording, writeAtomically } from "./files.ts";
import { findProject } from "./project.ts";

export interface ExportFlags {
  target?: string;
  module?: string;
  out?: string;
  strict?: boolean;
}

export async function exportCommand(path: string, flags: ExportFlags): Promise<void> {
  if (flags.out && resolve(flags.out) === resolve(path)) {
    throw new UsageError(`--out would overwrite the recording ${path}.`);
  }
  const recording = await readRecording(path);
  if (recording.steps.length === 0) throw new UsageError(`${path} has no steps to export.`);
  const { code, warnings } = exportHere(recording, flags);
  if (flags.out) await writeAtomically(flags.out, code);
  else process.stdout.write(code);
  for (const warning of warnings) console.error(warning);
  if (flags.strict && warnings.length > 0) process.exitCode = 1;
}

/** Exports for the project that the command runs in. */
export function exportHere(
  recording: Recording,
  { target, module }: ExportFlags,
): { code: string; warnings: string[] } {
  const project = findProject();
  const options = { ...project, target, module: module ?? project.module };
  const { code, steps } = exportRecording(recording, options);
  const warnings = recording.steps.flatMap((step, index) => {
    const { state, reason = "" } = steps[index] ?? {};
    const plain = reason.replace(/\p{Cc}+/gu, " ");
    return state === "warning"
      ? [`Warning: step ${index + 1}, ${describeStep(step)}: ${plain}`]
      : [];
  });
  return { code, warnings };
}
