import type { StoredRecording } from "../storage/stored-recording.ts";
import { enqueue } from "../tabs/tabs.ts";

/** Long enough for a gesture's request and response to be stored first. */
const DELAY_MS = 300;

const waiting = new WeakSet<StoredRecording>();

/**
 * Turns the journal into steps although no panel asks for them. Finding a step's element parses its
 * page, and the result is cached, so Pause is left with the last step's work alone.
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
