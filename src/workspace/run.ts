import type { StepResult } from "../export/index.ts";
import { stepOnLine } from "../plan/results.ts";
import type { RunResult, SeenPage, StepOutcome } from "../project/results.ts";
import type { Recording } from "../recording/format.ts";
import { maskHtml } from "../recording/secrets/mask-html.ts";
import { SecretMasker } from "../recording/secrets/masker.ts";
import { adviceOn, completeSetup, withShownValues } from "./learn-setup.ts";
import type { RunControls } from "./project.ts";
import { replanFailedStep } from "./replan.ts";
import type { TestDraft, TestFile } from "./test-file.ts";

type Runnable = Pick<TestFile, "draft" | "framework">;

const MAX_RERUNS = 3;

/**
 * Runs the recording's test as it would be saved, and tries to fix a failure. An invalid set-up
 * gets the missing values. For a failed step, it first adds all recorded values to the set-up, and
 * then plans the step again on the page that the test saw. If the test still fails, it reports the
 * first failure of a step, since that one is in the code that the user has.
 */
export async function runRecording(
  file: Runnable,
  recording: Recording,
  { whole, ...controls }: RunControls & { whole?: boolean },
): Promise<RunResult> {
  const draftOf = (each: Recording) => file.draft(each, { whole, force: true, unformatted: true });
  let draft = await draftOf(recording);
  let [latest, current] = [await runOnce(file, draft, controls), recording];
  const runAgain = async (learned: Recording, step?: number) => {
    controls.onProgress?.({ phase: "learning", step });
    [current, draft] = [learned, await draftOf(learned)];
    latest = await runOnce(file, draft, controls);
  };
  const setupFailure = ({ failure }: RunResult) =>
    failure?.kind === "test" && failure.step === undefined ? failure.message : "";

  for (let runs = 0; runs < MAX_RERUNS; runs++) {
    const completed = completeSetup(current, draft.exported.setup ?? [], setupFailure(latest));
    if (!completed) break;
    await runAgain(completed);
  }
  const advice = adviceOn(setupFailure(latest), draft.exported.setup ?? []);
  const first = { ...latest };
  if (first.failure)
    first.failure = { ...first.failure, message: [...advice, first.failure.message].join("\n") };
  if (current !== recording) first.learned = { recording: current, steps: [], setup: true };

  const steps: number[] = [];
  const fuller =
    latest.failure?.step !== undefined && withShownValues(current, draft.exported.setup ?? []);
  if (fuller) {
    const before = { latest, current, draft };
    await runAgain(fuller);
    if (latest.failure && latest.failure.kind !== "cancelled")
      ({ latest, current, draft } = before);
  }
  while (latest.failure && steps.length < MAX_RERUNS) {
    const { kind, step, page } = latest.failure;
    if (kind !== "test" || step === undefined || !page || steps.includes(step)) break;
    const learned = await replanFailedStep(
      current,
      draft.exported,
      { step, page },
      async (each) => (await draftOf(each)).exported,
    );
    if (!learned) break;
    steps.push(step);
    await runAgain(learned, step);
  }
  if (latest.failure) return latest.failure.kind === "cancelled" ? latest : first;
  const setup = current.setup !== recording.setup || undefined;
  return current === recording
    ? latest
    : { ...latest, learned: { recording: current, steps, setup } };
}

async function runOnce(
  { framework }: Runnable,
  { path, after, test, exported, offset }: TestDraft,
  { onProgress, ...controls }: RunControls,
): Promise<RunResult> {
  const { steps } = exported;
  let told: string | undefined;
  const onRunning = (line?: number) => {
    const step = line === undefined ? undefined : stepAt(steps, line - offset);
    if (told !== `${step}`) onProgress?.({ phase: "running", step });
    told = `${step}`;
  };
  const outcome = await framework.run({ path, source: after, test, onRunning, ...controls });
  if (!outcome) return { steps: steps.map(({ lines }) => (lines ? "passed" : "skipped")) };

  const { line: lineInFile, ...failure } = outcome;
  if (failure.page) failure.page = maskSecrets(failure.page);
  const line = lineInFile === undefined ? 0 : lineInFile - offset;
  const step = failure.kind === "cancelled" ? undefined : stepAt(steps, line);
  const outcomes = steps.map(({ lines }, index): StepOutcome => {
    if (!lines) return "skipped";
    return index === step ? "failed" : lines[1] < line ? "passed" : "not-reached";
  });
  return { steps: outcomes, failure: { ...failure, step } };
}

/**
 * The step that a line belongs to. A line between two steps, such as a `within`, belongs to the
 * next. Set-up lines have no step.
 */
function stepAt(steps: StepResult[], line: number): number | undefined {
  const inside = stepOnLine(steps, line);
  if (inside >= 0) return inside;
  const next = steps.findIndex(({ lines }) => lines && lines[0] > line);
  return next >= 0 && steps.slice(0, next).some(({ lines }) => lines) ? next : undefined;
}

/**
 * Masks the secrets that the test read from the environment. The page is saved to a file, or into
 * the recording if the user accepts a repair.
 */
function maskSecrets({ kind, html }: SeenPage): SeenPage {
  const masker = new SecretMasker();
  for (const [key, value] of Object.entries(process.env)) {
    if (key.startsWith("PIPEWRIGHT_")) masker.add({ key, field: key, value });
  }
  return { kind, html: maskHtml(html, masker) };
}
