import { withoutDisabled } from "../recording/editing/edit.ts";
import type { Recording } from "../recording/format.ts";
import type {
  ExportOptions,
  ExportResult,
  ExportTarget,
  StepResult,
  SuiteResult,
} from "./target.ts";
import { chromeRecorder } from "./targets/chrome-recorder.ts";
import { connTest } from "./targets/conn-test.ts";
import { htmlDriver } from "./targets/html-driver/index.ts";
import { liveViewTest } from "./targets/live-view-test/index.ts";
import { phoenixIntegration } from "./targets/phoenix-integration/index.ts";
import { phoenixTest } from "./targets/phoenix-test/index.ts";
import { oldPhoenixTest } from "./targets/phoenix-test-0.2/index.ts";
import { playwright } from "./targets/playwright/index.ts";
import { testDispatch } from "./targets/test-dispatch/index.ts";
import { typescript } from "./targets/typescript.ts";

export type {
  CheckResult,
  ExportOptions,
  ExportResult,
  StepResult,
  Suggestion,
  SuiteResult,
} from "./target.ts";
export { assertionLibraries } from "./targets/conn-test.ts";

const all: ExportTarget[] = [
  phoenixTest,
  oldPhoenixTest,
  liveViewTest,
  connTest,
  phoenixIntegration,
  testDispatch,
  htmlDriver,
  typescript,
  playwright,
  chromeRecorder,
];

export const targets = all.map(({ name, label, language, setup }) => ({
  name,
  label,
  language,
  setup,
}));

/** Throws if an option is not valid. Whatever is wrong with a step is that step's warning. */
export function exportRecording(recording: Recording, options: ExportOptions = {}): ExportResult {
  const enabled = [...recording.steps.keys()].filter((index) => !recording.steps[index]?.disabled);
  const own = {
    ...options,
    suggestFor: options.suggestFor?.map((index) => enabled.indexOf(index)),
  };
  const { code, fileName, steps } = targetOf(options).write(withoutDisabled(recording), own);
  const results = steps.values();
  const disabled: StepResult = { state: "skipped", reason: "Disabled." };
  const all = recording.steps.map((step) => (!step.disabled && results.next().value) || disabled);
  return { code, fileName, steps: all };
}

/** One file with a test for each recording. */
export function exportRecordings(
  recordings: Recording[],
  options: ExportOptions = {},
): SuiteResult {
  const target = targetOf(options);
  const enabled = recordings.map(withoutDisabled);
  if (enabled.length === 0) throw new Error("There is no recording to export.");
  return target.writeAll(enabled, options);
}

function targetOf({ target: name = phoenixTest.name }: ExportOptions): ExportTarget {
  const target = all.find((each) => each.name === name);
  if (target) return target;
  const known = all.map((each) => each.name).join(", ");
  throw new Error(`Unknown target ${JSON.stringify(name)}. The targets are: ${known}.`);
}
