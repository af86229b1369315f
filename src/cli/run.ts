import type { RunResult } from "../project/results.ts";
import { describeStep, printable } from "../recording/describe.ts";
import type { Recording } from "../recording/format.ts";
import { saveCopy } from "../system/copies.ts";
import { runRecording } from "../workspace/run.ts";
import type { TestFile } from "../workspace/test-file.ts";
import { onStopSignal } from "./signals.ts";

/** Runs the test until it ends or Ctrl-C is pressed, and reports the result on stderr. */
export async function runAndReport(
  file: TestFile,
  recording: Recording,
  { whole }: { whole: boolean },
): Promise<RunResult> {
  const nameOf = (index: number) => {
    const step = recording.steps[index];
    return `step ${index + 1}, ${step && describeStep(step)}`;
  };
  const cancelling = new AbortController();
  const stopListening = onStopSignal(() => cancelling.abort());
  console.error(`Running the test with ${file.framework.name}…`);
  const result = await runRecording(file, recording, {
    whole,
    signal: cancelling.signal,
    onProgress({ phase, step }) {
      if (phase === "running" && step !== undefined && process.stderr.isTTY) {
        console.error(`  ${nameOf(step)}`);
      }
    },
  }).finally(stopListening);

  const { failure, learned } = result;
  if (learned?.setup) console.error("Added missing values to the test's set-up.");
  for (const step of learned?.steps ?? []) {
    console.error(`The test's page differs from the recorded one. Rewrote ${nameOf(step)}`);
  }
  if (!failure) {
    console.error("The test passed.");
    return result;
  }
  const { kind, step, message, output, page } = failure;
  if (step !== undefined) console.error(`The test failed at ${nameOf(step)}:`);
  else if (kind === "test") console.error("The test failed outside its steps:");
  const details = kind === "test" || kind === "database" ? undefined : output;
  for (const text of [message, details]) {
    if (text) console.error(text.split("\n").map(printable).join("\n"));
  }
  const copy = kind === "test" && page && (await saveCopy("page.html", page.html));
  if (copy) console.error(`The page that the test saw is in ${copy}`);
  return result;
}
