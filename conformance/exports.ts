import {
  assertionLibraries,
  type ExportOptions,
  type ExportResult,
  exportRecording,
  exportRecordings,
  targets,
} from "../src/export/index.ts";
import type { Recording } from "../src/recording/format.ts";

/** Every Elixir target takes part, and `conn-test` once more with each library of assertions. */
export const TARGETS = targets
  .filter(({ language }) => language === "elixir")
  .flatMap(({ name }) =>
    name === "conn-test" ? [name, ...assertionLibraries.map((each) => `${name}+${each}`)] : name,
  );

function optionsFor(name: string): ExportOptions {
  const [target, assertions] = name.split("+") as [string, ExportOptions["assertions"]];
  return { target, assertions, module: "FixtureWeb" };
}

// All modules are loaded together, so each target's need names of their own.

export function exportFlow(recording: Recording, name: string): ExportResult {
  const title = `${recording.title} with ${name.split("+").at(-1)}`;
  return exportRecording({ ...recording, title }, optionsFor(name));
}

export function exportSuite(recordings: Recording[], name: string): string {
  const { code } = exportRecordings(recordings, optionsFor(name));
  return code.replace("RecordedFlowsTest", `Suite${TARGETS.indexOf(name)}Test`);
}
