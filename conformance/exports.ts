import {
  assertionLibraries,
  type ExportOptions,
  type ExportResult,
  exportRecording,
  targets,
} from "../src/export/index.ts";
import type { Recording } from "../src/recording/format.ts";

/** Every Elixir target takes part, and `conn-test` once more with each library of assertions. */
export const TARGETS = targets
  .filter(({ language }) => language === "elixir")
  .flatMap(({ name }) =>
    name === "conn-test" ? [name, ...assertionLibraries.map((each) => `${name}+${each}`)] : name,
  );

export function exportFlow(recording: Recording, name: string): ExportResult {
  const [target, assertions] = name.split("+") as [string, ExportOptions["assertions"]];
  // The title names the test's module, and all modules are loaded together.
  const title = `${recording.title} with ${assertions ?? target}`;
  return exportRecording({ ...recording, title }, { target, assertions, module: "FixtureWeb" });
}
