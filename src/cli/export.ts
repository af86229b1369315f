import { join, relative, resolve } from "node:path";
import { type ExportOptions, exportRecording } from "../export/index.ts";
import { describeStep, printable } from "../recording/describe.ts";
import type { Recording } from "../recording/format.ts";
import { UsageError } from "../system/errors.ts";
import { refuseToOverwrite, writeOwn } from "../system/own-files.ts";
import { findProject } from "./project.ts";
import { readRecording } from "./read-recording.ts";

export interface ExportFlags {
  target?: string;
  module?: string;
  assertions?: ExportOptions["assertions"] | "none";
  out?: string;
  force?: boolean;
  strict?: boolean;
}

export async function exportCommand(path: string, flags: ExportFlags): Promise<void> {
  if (flags.out && resolve(flags.out) === resolve(path)) {
    throw new UsageError(`--out would overwrite the recording ${path}.`);
  }
  const recording = await readRecording(path);
  if (recording.steps.length === 0) throw new UsageError(`${path} has no steps to export.`);
  const { code, warnings, advice } = exportHere(recording, flags);
  if (flags.out && !flags.force) await refuseToOverwrite(flags.out, code);
  if (flags.out) await writeOwn(flags.out, code);
  else process.stdout.write(code);
  for (const warning of warnings) console.error(warning);
  if (advice && !flags.out) console.error(advice);
  if (flags.strict && warnings.length > 0) process.exitCode = 1;
}

/** The flags, and what the project that the command runs in says where they are silent. */
export function optionsHere(
  { target, module, assertions }: ExportFlags,
  project = findProject(),
): ExportOptions {
  if (assertions && target && target !== "conn-test") {
    throw new UsageError(`--assertions is for the target conn-test, not for ${target}.`);
  }
  const found = project?.options;
  return {
    ...found,
    target: target ?? (assertions ? "conn-test" : found?.target),
    module: module ?? found?.module,
    assertions: assertions === "none" ? undefined : (assertions ?? found?.assertions),
  };
}

/** Exports for the project that the command runs in. `advice` is for a test that is only printed. */
export function exportHere(
  recording: Recording,
  flags: ExportFlags,
): { code: string; warnings: string[]; advice?: string } {
  const project = findProject();
  const { code, fileName, steps } = exportRecording(recording, optionsHere(flags, project));
  const warnings = recording.steps.flatMap((step, index) => {
    const { state, reason = "" } = steps[index] ?? {};
    return state === "warning"
      ? [`Warning: step ${index + 1}, ${describeStep(step)}: ${printable(reason)}`]
      : [];
  });
  const file = project && fileName.endsWith(".exs") && join(project.testFolder, fileName);
  const advice = file
    ? `To keep this test in your project, add --out ${relative(".", file)}`
    : undefined;
  return { code, warnings, advice };
}
