import type { StoredRecording } from "../storage/stored-recording.ts";
import { enqueue } from "../tabs/tabs.ts";

/** Long enough for a gesture's request and response to be stored first. */
const DELAY_MS = 300;

const waiting = new WeakSet<StoredRecording>();

/**
 * Assembles the journal into steps even with no panel open. Locating a step's element parses its
 * page and is cached, so Pause then has only the last step to do.
 */
export function assembleSoon(stored: StoredRecording): void {
  if (waiting.has(stored)) return;
  waiting.add(stored);
  const assemble = () => {
    waiting.delete(stored);
    return stored.recorded;
  };
  setTimeout(() => enqueue(assemble).catch(console.error), DELAY_MS);
}
