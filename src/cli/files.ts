import { mkdir, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { parseRecording } from "../recording/file.ts";
import type { Recording } from "../recording/format.ts";
import { LIMITS, OVER_LIMIT } from "../recording/limits.ts";
import { causeOf, UsageError } from "./errors.ts";

const HOW_TO_PROVE =
  "Imported steps come without their pages, so they are unproven. To prove them, run `pipewright record`, open this file under Recordings in the devtools panel, press Replay, and save it again.";

export async function readRecording(path: string): Promise<Recording> {
  try {
    if ((await stat(path)).size > LIMITS.recordingSize) throw new Error(OVER_LIMIT.recordingSize);
    const recording = parseRecording(await readFile(path), (note) =>
      console.error(`${path}: ${note}`),
    );
    if (recording.steps.some(({ unproven }) => unproven === "imported"))
      console.error(`${path}: ${HOW_TO_PROVE}`);
    return recording;
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** A reader, or a kill, finds the old file or the new one, never a part. */
export async function writeAtomically(path: string, text: string): Promise<void> {
  await withTemporary(path, text, rename);
}

/** Fails now as `writeAtomically` would later, before there is any work to lose. */
export async function checkWritable(path: string): Promise<void> {
  await withTemporary(path, "", (temporary) => rm(temporary));
}

async function withTemporary(
  path: string,
  text: string,
  finish: (temporary: string, destination: string) => Promise<void>,
): Promise<void> {
  const destination = await realpath(path).catch(() => path);
  const temporary = `${destination}.${process.pid}.tmp`;
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    // A rename would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
    if (existing && !existing.isFile()) return await writeFile(path, text);
    await mkdir(dirname(destination), { recursive: true });
    await writeFile(temporary, text);
    await finish(temporary, destination);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw new UsageError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}
