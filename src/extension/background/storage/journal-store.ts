import type { Body, Gesture, ReportMeta } from "../../../recording/journal/entries.ts";
import { read, type Stored, write } from "../../storage.ts";

type Entry = Stored["entry"];

/** One recording's journal, with indexes so that adding a report takes constant time. */
export class JournalStore {
  lastGesture?: Gesture;
  /** The key of the most recently reported page or view. */
  lastPage?: string;
  #recordingId: string;
  #entries = new Map<string, Entry>();
  #bodies = new Map<string, ReportMeta & Body>();
  /** How many entries refer to each page. */
  #uses = new Map<string, number>();

  private constructor(recordingId: string) {
    this.#recordingId = recordingId;
  }

  static async open(recordingId: string): Promise<JournalStore> {
    const journal = new JournalStore(recordingId);
    const stored = Object.values(await read("entry", [recordingId]));
    for (const entry of stored.sort((one, other) => one.at - other.at)) journal.#set(entry);
    return journal;
  }

  get size(): number {
    return this.#entries.size;
  }

  get entries(): Entry[] {
    return [...this.#entries.values()];
  }

  get bodies(): Iterable<ReportMeta & Body> {
    return this.#bodies.values();
  }

  get(key: string): Entry | undefined {
    return this.#entries.get(key);
  }

  uses(page: string): boolean {
    return (this.#uses.get(page) ?? 0) > 0;
  }

  async put(entry: Entry): Promise<void> {
    await write("entry", [this.#recordingId, entry.key], entry);
    this.#set(entry);
  }

  /** Like `put`, but if storage is full the entry is kept in memory only. */
  putIfRoom(entry: Entry): Promise<void> {
    return this.put(entry).catch(() => this.#set(entry));
  }

  /** Removes an entry from memory, but not from storage. */
  forget(key: string): void {
    this.#count(this.get(key), -1);
    this.#entries.delete(key);
    this.#bodies.delete(key);
  }

  #set(entry: Entry): void {
    this.#count(this.get(entry.key), -1);
    this.#count(entry, 1);
    this.#entries.set(entry.key, entry);
    if (entry.kind === "body") this.#bodies.set(entry.key, entry);
    if (entry.kind === "gesture") this.lastGesture = entry;
    if ("page" in entry) this.lastPage = entry.page;
  }

  #count(entry: Entry | undefined, change: number): void {
    if (!entry || !("page" in entry)) return;
    this.#uses.set(entry.page, (this.#uses.get(entry.page) ?? 0) + change);
  }
}
