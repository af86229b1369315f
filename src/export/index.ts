import { DISABLED } from "../plan/results.ts";
import { isContinuedBy } from "../project/continuation.ts";
import { withoutDisabled } from "../recording/editing/edit.ts";
import type { Recording } from "../recording/format.ts";
import { writeContinuation } from "./continuation.ts";
import type { Exporter, ExportOptions, ExportResult, SuiteResult } from "./exporter.ts";
import { chromeRecorder } from "./targets/chrome-recorder.ts";
import { connTest } from "./targets/conn-test.ts";
import { htmlDriver } from "./targets/html-driver/index.ts";
import { liveViewTest } from "./targets/live-view-test/index.ts";
import { phoenixIntegration } from "./targets/phoenix-integration.ts";
import { phoenixTest } from "./targets/phoenix-test/index.ts";
import { oldPhoenixTest } from "./targets/phoenix-test-0.2/index.ts";
import { phoenixTestPlaywright } from "./targets/phoenix-test-playwright/index.ts";
import { playwright } from "./targets/playwright/index.ts";
import { testDispatch } from "./targets/test-dispatch.ts";
import { typescript } from "./targets/typescript.ts";
import { wallaby } from "./targets/wallaby/index.ts";

export type { Suggestion } from "../plan/assertions/index.ts";
export type { StepResult } from "../plan/results.ts";
export type { ExportOptions, ExportResult } from "./exporter.ts";
export { assertionLibraries } from "./targets/conn-test.ts";

const EXPORTERS: Exporter[] = [
  phoenixTest,
  oldPhoenixTest,
  liveViewTest,
  connTest,
  phoenixIntegration,
  testDispatch,
  htmlDriver,
  phoenixTestPlaywright,
  wallaby,
  typescript,
  playwright,
  chromeRecorder,
];

export const targets = EXPORTERS.map(({ name, label, language, install, inBrowser }) => ({
  name,
  label,
  language,
  install,
  ...(inBrowser && { inBrowser }),
}));

/** Throws if an option is not valid. Whatever is wrong with a step is that step's warning. */
export function exportRecording(recording: Recording, options: ExportOptions = {}): ExportResult {
  const { continues, ...others } = options;
  return continues && isContinuedBy(continues, recording)
    ? writeContinuation(writeEnabled, recording, options, continues)
    : writeEnabled(recording, others);
}

function writeEnabled(recording: Recording, options: ExportOptions): ExportResult {
  const enabled = [...recording.steps.keys()].filter((index) => !recording.steps[index]?.disabled);
  const suggestFor = options.suggestFor?.map((index) => enabled.indexOf(index));
  const result = exporterFor(options).write(withoutDisabled(recording), { ...options, suggestFor });
  const results = result.steps.values();
  const steps = recording.steps.map((step) => (!step.disabled && results.next().value) || DISABLED);
  return { ...result, steps };
}

/** One file with a test for each recording. */
export function exportRecordings(
  recordings: Recording[],
  options: ExportOptions = {},
): SuiteResult {
  const { label, writeAll } = exporterFor(options);
  if (recordings.length === 0) throw new Error("There is no recording to export.");
  if (!writeAll)
    throw new Error(
      `A ${label.replace(/ \(.*/, "")} file holds one recording. Export them one at a time.`,
    );
  return writeAll(recordings.map(withoutDisabled), { ...options, continues: undefined });
}

export function exporterFor({ target = phoenixTest.name }: ExportOptions): Exporter {
  const exporter = EXPORTERS.find(({ name }) => name === target);
  if (exporter) return exporter;
  const known = EXPORTERS.map(({ name }) => name).join(", ");
  throw new Error(`Unknown target ${JSON.stringify(target)}. The targets are: ${known}.`);
}
