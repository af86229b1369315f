import { isWarning } from "../plan/diagnostics.ts";
import { DISABLED } from "../plan/results.ts";
import { isContinuedBy } from "../project/continuation.ts";
import { withoutDisabled } from "../recording/editing/edit.ts";
import type { Recording } from "../recording/format.ts";
import { writeContinuation } from "./continuation.ts";
import {
  type Exporter,
  type ExportOptions,
  type ExportResult,
  type Snippets,
  snippetsOf,
  textOfLines,
  writeTest,
} from "./exporter.ts";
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
  const result = writeTest(exporterFor(options), withoutDisabled(recording), {
    ...options,
    suggestFor,
  });
  const results = result.steps.values();
  const steps = recording.steps.map((step) => (!step.disabled && results.next().value) || DISABLED);
  return { ...result, steps };
}

/** One file with a test for each recording. `warnings` is the number of steps that have one. */
export function exportRecordings(recordings: Recording[], options: ExportOptions = {}) {
  const exporter = exporterFor(options);
  const [first, ...others] = recordings.map((each) =>
    exporter.plan(withoutDisabled(each), { ...options, continues: undefined }),
  );
  if (!first) throw new Error("There is no recording to export.");
  const format = exporter.label.replace(/ \(.*/, "");
  if (exporter.holdsOneTest && others.length > 0)
    throw new Error(`A ${format} file holds one recording. Export them one at a time.`);
  const { lines, fileName } = exporter.print([first, ...others]);
  const steps = [first, ...others].flatMap((plan) => plan.steps);
  const warnings = steps.filter(({ diagnostics }) => diagnostics.some(isWarning)).length;
  return { code: textOfLines(lines), fileName, warnings };
}

export function exportSnippets(recording: Recording, options: ExportOptions): Snippets {
  const exporter = exporterFor(options);
  return snippetsOf(exporter, exporter.plan(recording, options));
}

function exporterFor({ target = phoenixTest.name }: ExportOptions): Exporter {
  const exporter = EXPORTERS.find(({ name }) => name === target);
  if (exporter) return exporter;
  const known = EXPORTERS.map(({ name }) => name).join(", ");
  throw new Error(`Unknown target ${JSON.stringify(target)}. The targets are: ${known}.`);
}
