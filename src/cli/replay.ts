import { describeStep, printable } from "../recording/describe.ts";
import type { Recording, Step } from "../recording/format.ts";
import { Replay } from "../session/replay/replay.ts";
import { causeOf, UsageError } from "../system/errors.ts";
import { readRecording } from "./read-recording.ts";
import { ReplayData } from "./replay-data.ts";

export interface ReplayFlags {
  baseUrl?: string;
  driver: "http" | "browser";
  from?: string;
  sandbox?: boolean;
}

const MARKS = { passed: "✓", skipped: "-", failed: "✗" };

export async function replayCommand(
  paths: string[],
  { from, sandbox, ...flags }: ReplayFlags,
): Promise<void> {
  const options = { ...flags, env: process.env };
  // Validate all recordings before sending any request.
  const prepared = [];
  for (const path of paths) {
    const recording = await readRecording(path);
    if (recording.steps.length === 0) throw new UsageError(`${path} has no steps to replay.`);
    try {
      prepared.push({ path, recording, replay: new Replay(recording, options) });
    } catch (error) {
      throw new UsageError(`Cannot replay ${path}. ${causeOf(error)}`);
    }
  }

  let failures = 0;
  const data = sandbox || from !== undefined ? new ReplayData(from) : undefined;
  try {
    for (const { path, recording, replay } of prepared) {
      const fresh = await data?.prepare(recording);
      const own = fresh && new Replay(fresh.recording, { ...options, baseUrl: fresh.baseUrl });
      console.log(path);
      if (!(await report(path, recording, own ?? replay))) failures++;
    }
  } finally {
    await data?.close();
  }
  console.log(`${paths.length - failures} passed, ${failures} failed`);
  if (failures > 0) process.exitCode = 1;
}

async function report(path: string, { steps }: Recording, replay: Replay): Promise<boolean> {
  for await (const { index, state, remarks } of replay.run()) {
    const step = describeStep(steps[index] as Step);
    const lines = remarks
      .flatMap((remark) => remark.split("\n"))
      .map((line) => `      ${printable(line)}`);
    console.log(`  ${MARKS[state]} ${index + 1}/${steps.length} ${step}`);
    if (state === "failed") {
      console.error([`${path} failed at step ${index + 1}, ${step}:`, ...lines].join("\n"));
      return false;
    }
    for (const line of lines) console.log(line);
  }
  return true;
}
