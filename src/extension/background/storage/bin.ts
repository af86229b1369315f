// A deleted recording stays in storage for a while, marked by a `deleted/<id>` key.
import { BIN_DAYS, erase, read, write } from "../../storage.ts";
import { StoredRecording } from "./stored-recording.ts";

const BIN_MS = BIN_DAYS * 24 * 60 * 60 * 1000;

/** When each recording in the bin was deleted, by id. */
export function readBin(): Promise<Record<string, number>> {
  return read("deleted", []);
}

export async function moveToBin(id: string): Promise<void> {
  await write("deleted", [id], Date.now()).catch(({ message }: Error) => {
    throw new Error(
      `Cannot move the recording to the bin: ${message}. To free space, empty the bin, or open a recording and press Clear.`,
    );
  });
}

export function restoreFromBin(id: string): Promise<void> {
  return erase("deleted", [], [id]);
}

/** Erases these recordings for good, if they are in the bin. */
export async function eraseFromBin(ids: string[]): Promise<void> {
  for (const id of Object.keys(await read("deleted", [], ids))) {
    await StoredRecording.remove(id);
    await erase("deleted", [], [id]);
  }
}

export async function eraseExpired(): Promise<void> {
  const expired = Object.entries(await readBin()).filter(([, at]) => at < Date.now() - BIN_MS);
  await eraseFromBin(expired.map(([id]) => id));
}
