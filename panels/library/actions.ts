import { exportRecordings } from "../../src/export/index.ts";
import { testNames, titleOf } from "../../src/export/names.ts";
import { send } from "../../src/extension/messages.ts";
import type { Settings } from "../../src/extension/settings.ts";
import { addRecording, read } from "../../src/extension/storage.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import type { Recording } from "../../src/recording/format.ts";
import { LIMITS, OVER_LIMIT } from "../../src/recording/limits.ts";
import { pageKeys } from "../../src/recording/pages/keys.ts";
import { download } from "../shared/download.ts";
import { exportOptions } from "../shared/export-options.ts";

export async function load(id: string): Promise<Recording> {
  const outline = await send("outline", { id });
  return { ...outline, pages: await read("page", [id], pageKeys(outline.steps)) };
}

export async function duplicate(id: string): Promise<void> {
  const recording = await load(id);
  await addRecording({ ...recording, title: `${titleOf(recording)} (copy)` });
}

export async function saveToFile(id: string): Promise<void> {
  const recording = await load(id);
  download(`${testNames(titleOf(recording)).words.join("_")}.json`, serializeRecording(recording));
}

/** Adds a file to the library. Returns its id, and notes on anything that could not be imported. */
export async function addFile(file: File): Promise<{ id: string; notes: string[] }> {
  try {
    if (file.size > LIMITS.recordingSize) throw new Error(OVER_LIMIT.recordingSize);
    const notes: string[] = [];
    const bytes = new Uint8Array(await file.arrayBuffer());
    const recording = parseRecording(bytes, (note) => notes.push(note));
    if (recording.steps.length === 0) throw new Error("it has no steps");
    return { id: await addRecording(recording), notes };
  } catch (error) {
    throw new Error(`Cannot open ${file.name}: ${(error as Error).message}.`);
  }
}

export async function exportTogether(ids: string[], settings: Settings): Promise<void> {
  const recordings = await Promise.all(ids.map(load));
  const { fileName, code } = exportRecordings(recordings, exportOptions(settings));
  download(fileName, code);
}
