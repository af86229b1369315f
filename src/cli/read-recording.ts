import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { parseRecording } from "../recording/file.ts";
import type { Recording } from "../recording/format.ts";
import { decodeJson } from "../recording/json.ts";
import { LIMITS, OVER_LIMIT } from "../recording/limits.ts";
import { causeOf, UsageError } from "../system/errors.ts";
import { prepareForFile } from "./large-exports.ts";

const HOW_TO_PROVE =
  "Imported steps come without their pages, so they are unproven. To prove them, run `pipewright record`, open this file under Recordings in the devtools panel, press Replay, and save it again.";

/** A separate function, so that the bytes can be freed before the text is parsed. */
async function readText(path: string): Promise<string> {
  const file = await stat(path);
  if (file.size > LIMITS.recordingSize) throw new Error(OVER_LIMIT.recordingSize);
  // A pipe has no size, and may have no end.
  const bytes = file.isFile()
    ? await readFile(path)
    : await buffer(createReadStream(path, { end: LIMITS.recordingSize }));
  if (bytes.length > LIMITS.recordingSize) throw new Error(OVER_LIMIT.recordingSize);
  await prepareForFile(bytes.length);
  return decodeJson(bytes);
}

export async function readRecording(path: string): Promise<Recording> {
  try {
    const text = await readText(path);
    const recording = parseRecording(text, (note) => console.error(`${path}: ${note}`));
    if (recording.steps.some(({ unproven }) => unproven === "imported"))
      console.error(`${path}: ${HOW_TO_PROVE}`);
    return recording;
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}
