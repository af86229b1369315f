import { type ExportResult, exportRecording, targets } from "../src/export/index.ts";
import type { Recording } from "../src/recording/format.ts";

/** Every Elixir target takes part. */
export const TARGETS = targets
  .filter(({ language }) => language === "elixir")
  .map(({ name }) => name);

export function exportFlow(recording: Recording, target: string): ExportResult {
  // The title names the test's module, and all modules are loaded together.
  const title = `${recording.title} with ${target}`;
  return exportRecording({ ...recording, title }, { target, module: "FixtureWeb" });
}
