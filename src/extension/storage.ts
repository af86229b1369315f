import browser from "webextension-polyfill";
import type { Recording } from "../recording/format.ts";
import type { JournalEntry, Report } from "../recording/journal/entries.ts";
import type { Outline, ReportMessage } from "./messages.ts";

// Each piece has its own key, so that a step costs one small write however long the recording is.

export interface Stored {
  /** The optional fields keep the names of the first release. See `StoredRecording`. */
  recording: Outline & {
    updated: number;
    /** `StoredRecording.trailingSteps`. */
    following?: number;
    /** `StoredRecording.replaying`. */
    rehearsing?: boolean;
    /** The keys of journal entries that are flushed but not yet erased. */
    spent?: string[];
  };
  page: string;
  /** When the recording with this id was moved to the bin. */
  deleted: number;
  /** The journal of a recording in progress. */
  entry: JournalEntry & { revision?: number };
  /** Written by content scripts. `recordingId` is absent until the background has told them. */
  inbox: ReportMessage & {
    report: Report;
    recordingId?: string;
    loadUrl: string;
    loadedAt?: number;
  };
}

/** How long a deleted recording stays in the bin. */
export const BIN_DAYS = 30;

const { local } = browser.storage;
const FULL = "the browser's storage is full";

function storageKey(kind: keyof Stored, ...path: string[]): string {
  return [kind, ...path].join("/");
}

export function write<Kind extends keyof Stored>(
  kind: Kind,
  path: string[],
  value: Stored[Kind],
): Promise<void> {
  // Firefox would turn each undefined field into a null.
  const plain = typeof value === "string" ? value : JSON.parse(JSON.stringify(value));
  return local.set({ [storageKey(kind, ...path)]: plain }).catch(throwStorageError);
}

function throwStorageError({ message }: Error): never {
  // Firefox does not always name the cause.
  const detail = /quota|no_?(device_)?space/i.test(message) ? "" : ` or failing (${message})`;
  throw new Error(FULL + detail);
}

/** Reads the values under `path`, by name: those in `names`, or all of them. */
export async function read<Kind extends keyof Stored>(
  kind: Kind,
  path: string[],
  names?: string[],
): Promise<Record<string, Stored[Kind]>> {
  const prefix = storageKey(kind, ...path, "");
  const wanted = names ?? (await namesUnder(kind, path));
  const found = await local.get(wanted.map((name) => prefix + name));
  return Object.fromEntries(
    Object.entries(found).map(([key, value]) => [key.slice(prefix.length), value as Stored[Kind]]),
  );
}

export async function erase(kind: keyof Stored, path: string[], names?: string[]): Promise<void> {
  const chosen = names ?? (await namesUnder(kind, path));
  const keys = chosen.map((name) => storageKey(kind, ...path, name));
  await local.remove(keys).catch(throwStorageError);
  // Firefox answers before it commits a removal, and reports no error if the disk is full.
  if (Object.keys(await local.get(keys)).length > 0) throw new Error(FULL);
}

/** Like `erase`, but ignores failure. For a value that does no harm if it stays. */
export function eraseIfRoom(kind: keyof Stored, ...path: string[]): Promise<void> {
  return local.remove(storageKey(kind, ...path)).catch(() => {});
}

export async function namesUnder(kind: keyof Stored, path: string[]): Promise<string[]> {
  const prefix = storageKey(kind, ...path, "");
  const keys = await local.getKeys();
  return keys.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}

/** Stores a whole recording and returns its new id. */
export async function addRecording({ pages, ...outline }: Recording): Promise<string> {
  const id = crypto.randomUUID();
  for (const [key, html] of Object.entries(pages)) await write("page", [id, key], html);
  await write("recording", [id], { ...outline, updated: Date.now() });
  return id;
}
