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

type Versions = ExportOptions["libraries"];

function optionsFor(name: string, libraries: Versions): ExportOptions {
  const [target, assertions] = name.split("+") as [string, ExportOptions["assertions"]];
  const parser = libraries && !libraries.lazy_html ? "floki" : undefined;
  return { target, assertions, module: "FixtureWeb", libraries, parser };
}

// All modules are loaded together, so each target's need names of their own.

export function exportFlow(recording: Recording, name: string, versions?: Versions): ExportResult {
  const title = `${recording.title} with ${name.split("+").at(-1)}`;
  return exportRecording({ ...recording, title }, optionsFor(name, versions));
}

export function exportSuite(recordings: Recording[], name: string, versions?: Versions): string {
  const { code } = exportRecordings(recordings, optionsFor(name, versions));
  return code.replace("RecordedFlowsTest", `Suite${TARGETS.indexOf(name)}Test`);
}
