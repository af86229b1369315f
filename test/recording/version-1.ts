import { readFileSync } from "node:fs";

// The extension of release 0.1.0 wrote these in Chromium. Every later release must open them as
// they are, so never edit them or record them again.

const read = (name: string) =>
  readFileSync(new URL(`../fixtures/version-1/${name}`, import.meta.url), "utf8");

/** A saved file with every kind of step, check and note. */
export const RECORDING = read("recording.json");

/**
 * All of `storage.local`: the settings, a finished recording of that file's first eight steps, and
 * the journal of all its steps, taken before Pause and before any edit.
 */
export const STORAGE = read("storage.json");
