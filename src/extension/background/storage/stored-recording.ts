import { insertSteps } from "../../../recording/editing/edit.ts";
import { applyPatch, type Patch } from "../../../recording/editing/patch.ts";
import { type Step, VERSION } from "../../../recording/format.ts";
import { assemble } from "../../../recording/journal/assemble.ts";
import {
  type DocumentLoad,
  isBodyOf,
  type JournalEntry,
  type Report,
} from "../../../recording/journal/entries.ts";
import { LIMITS, OVER_LIMIT } from "../../../recording/limits.ts";
import { pageKeys } from "../../../recording/pages/keys.ts";
import { type Locate, locatorOf } from "../../../recording/pages/locate.ts";
import { withWholeSecrets } from "../../../recording/secrets/continued.ts";
import type { SecretMasker } from "../../../recording/secrets/masker.ts";
import type { Outline } from "../../messages.ts";
import { erase, read, type Stored, write } from "../../storage.ts";
import { digest } from "./digest.ts";
import { JournalStore } from "./journal-store.ts";
import { PageStore } from "./page-store.ts";
import { SecretStore } from "./secret-store.ts";
import { toEntry } from "./to-entry.ts";

/**
 * One recording in storage. It has two parts: the saved steps, and a journal of the reports that
 * have come since. Flushing the journal turns those reports into saved steps.
 */
export class StoredRecording {
  /** The insertion point, as the number of saved steps that come after newly recorded ones. */
  trailingSteps = 0;
  /** The journal records a replay, so it adds no steps. `insertAfter` sets this back to false. */
  replaying = false;
  #outline?: Outline;
  #recorded?: Step[];
  #savedPages?: Set<string>;
  /** Skip the step-limit check until the journal has this many entries. */
  #nextLimitCheck = 0;
  /** Flushed entries that are not erased yet. They are stored too, so that a restart skips them. */
  #flushedKeys: string[] = [];
  #locate: Locate;

  private constructor(
    readonly id: string,
    readonly pages: PageStore,
    private saved: Outline,
    private journal: JournalStore,
    private secrets: SecretStore,
  ) {
    this.#locate = locatorOf(pages.all);
  }

  /** Opens a stored recording, or an empty one that is stored at its first change. */
  static async open(id: string = crypto.randomUUID()): Promise<StoredRecording> {
    const { [id]: item } = await read("recording", [], [id]);
    const blank: Stored["recording"] = { version: VERSION, title: "", steps: [], updated: 0 };
    const { updated: _, following = 0, rehearsing = false, spent = [], ...saved } = item ?? blank;
    const journal = await JournalStore.open(id);
    for (const key of spent) journal.forget(key);
    const secrets = await SecretStore.open(id, highestSecret([saved.steps, journal.entries]));
    const stored = new StoredRecording(id, await PageStore.open(id), saved, journal, secrets);
    stored.trailingSteps = following;
    stored.replaying = rehearsing;
    stored.#flushedKeys = spent;
    return stored;
  }

  static async remove(id: string): Promise<void> {
    await erase("recording", [], [id]);
    await Promise.all([erase("entry", [id]), erase("page", [id])]);
    await SecretStore.remove(id);
  }

  get masker(): SecretMasker {
    return this.secrets.masker;
  }

  /** The saved steps, with the journal's steps at the insertion point. */
  get outline(): Outline {
    if (!this.#outline) {
      const recorded = this.replaying ? [] : this.recorded;
      const at = this.saved.steps.length - this.trailingSteps;
      const { steps } = insertSteps({ ...this.saved, pages: this.pages.all }, at, recorded);
      this.#outline = { ...this.saved, steps };
    }
    return this.#outline;
  }

  /** The steps in the journal. */
  get recorded(): Step[] {
    const last = this.replaying ? undefined : this.saved.steps.at(-1 - this.trailingSteps);
    this.#recorded ??= assemble(
      withWholeSecrets(this.entries),
      this.#locate,
      last?.effect.opened ?? last?.tab,
    );
    return this.#recorded;
  }

  /** The step just before the insertion point. */
  get newest(): Step | undefined {
    const { steps } = this.outline;
    return steps[steps.length - this.trailingSteps - 1];
  }

  get entries(): JournalEntry[] {
    return this.journal.entries;
  }

  entry(key: string): Stored["entry"] | undefined {
    return this.journal.get(key);
  }

  /** The encoding of the page that the user last acted on. Its forms are sent in it. */
  get charset(): string {
    return this.journal.lastGesture?.charset ?? "utf-8";
  }

  endsAt(url: string): boolean {
    return this.newest?.effect.after?.url === this.masker.maskUrl(url);
  }

  hasBody(load: DocumentLoad): boolean {
    const masked = { ...load, url: this.masker.maskUrl(load.url) };
    return [...this.journal.bodies].some((body) => isBodyOf(masked, body));
  }

  /** Masks a report and adds it to the journal. Throws if that would exceed a limit. */
  async add(raw: Report, revision?: number): Promise<void> {
    const earlier = this.journal.get(raw.key);
    if ((earlier?.revision ?? 0) > (revision ?? 0)) return;
    if (!earlier && raw.kind === "gesture" && this.#isFull()) throw new Error(OVER_LIMIT.steps);

    // The new entry may reuse the key of a flushed one.
    await this.#eraseFlushed();
    const { id: recordingId, masker, pages } = this;
    const entry = await toEntry(raw, {
      recordingId,
      masker,
      pages,
      lastPage: this.journal.lastPage,
    });
    await this.secrets.save();
    await this.journal.put({ ...entry, revision });
    this.#outline = this.#recorded = undefined;
    if (earlier && "page" in earlier) await this.#dropUnusedPages([earlier.page]);
  }

  /** Whether the background has been stopped since the journal began. */
  get wasStopped(): boolean {
    return this.entry("gap") !== undefined;
  }

  /** Notes that reports may be missing before this moment or, with `end`, after it. */
  async noteGap(end?: "orderly" | "abrupt"): Promise<void> {
    if (this.entry("end")) return;
    await this.journal.putIfRoom({ kind: "gap", key: end ? "end" : "gap", at: Date.now(), end });
    this.#outline = this.#recorded = undefined;
  }

  setTitle(title: string): Promise<void> {
    return this.#write({ ...this.saved, title });
  }

  async #write(
    saved: Outline,
    flushedKeys = this.#flushedKeys,
    trailingSteps = this.trailingSteps,
  ): Promise<void> {
    await write("recording", [this.id], {
      ...saved,
      following: trailingSteps,
      rehearsing: this.replaying,
      ...(flushedKeys.length > 0 && { spent: flushedKeys }),
      updated: Date.now(),
    });
    // Memory changes after the write, so that it still matches storage if the write fails.
    this.saved = saved;
    this.trailingSteps = trailingSteps;
    this.#flushedKeys = flushedKeys;
    for (const key of flushedKeys) this.journal.forget(key);
    this.#outline = this.#recorded = this.#savedPages = undefined;
    this.#nextLimitCheck = 0;
  }

  /** Prepares to record new steps after the first `count`. */
  async insertAfter(count = Infinity): Promise<void> {
    await this.flushJournal();
    this.replaying = false;
    this.trailingSteps = Math.max(0, this.saved.steps.length - count);
    await this.#write(this.saved);
  }

  /** Prepares for a replay that will type these secrets, so that they keep their placeholders. */
  async startReplay(secrets: [placeholder: string, value: string][]): Promise<void> {
    await this.flushJournal(false);
    this.replaying = true;
    this.trailingSteps = 0;
    await this.#write(this.saved);
    const known = secrets.map(async ([key, value]) => {
      const number = Number(/\d+/.exec(key));
      return { key, field: key, number, own: number, digest: await digest(this.id + value) };
    });
    this.masker.reserve(await Promise.all(known));
    await this.secrets.save();
  }

  /** Applies an edit from the panel. Steps that were recorded since it was made stay. */
  async patch(patch: Patch): Promise<void> {
    await this.flushJournal();
    if (patch.base.steps > 0 && this.saved.steps.length === 0) {
      throw new Error("The edit was not saved, because the recording no longer exists.");
    }
    for (const [key, html] of Object.entries(patch.pages)) await this.pages.put(key, html);
    const { recording, trailingSteps } = applyPatch(
      { ...this.saved, pages: this.pages.all },
      patch,
    );
    const { pages: _, ...edited } = recording;
    // Undo can bring back secrets that the masker has forgotten.
    this.masker.skipNumbersUpTo(highestSecret(patch.steps));
    await this.#write(edited, this.#flushedKeys, trailingSteps);
    await this.#dropUnusedPages();
  }

  /** Saves the journal's steps. Their response bodies stay in it, in case the recording resumes. */
  async flushJournal(keepAllBodies = this.replaying): Promise<void> {
    const { steps } = this.outline;
    const used = new Set(pageKeys(steps));
    const done = this.entries.filter(
      (entry) => entry.kind !== "body" || !(keepAllBodies || used.has(entry.page)),
    );
    const keys = done.map(({ key }) => key);
    if (keys.length > 0)
      await this.#write({ ...this.saved, steps }, [...this.#flushedKeys, ...keys]);
    await this.#eraseFlushed();
  }

  /** Separate from the flush, because full storage or a stopped background can interrupt it. */
  async #eraseFlushed(): Promise<void> {
    if (this.#flushedKeys.length === 0) return;
    await erase("entry", [this.id], this.#flushedKeys);
    await this.#write(this.saved, []);
    await this.#dropUnusedPages();
  }

  #isFull(): boolean {
    if (this.replaying || this.journal.size < this.#nextLimitCheck) return false;
    const room = LIMITS.steps - this.outline.steps.length;
    this.#nextLimitCheck = this.journal.size + room;
    return room <= 0;
  }

  #dropUnusedPages(keys = Object.keys(this.pages.all)): Promise<void> {
    this.#savedPages ??= new Set(pageKeys(this.saved.steps));
    const isUsed = (key: string) => this.journal.uses(key) || this.#savedPages?.has(key);
    return this.pages.remove(keys.filter((key) => !isUsed(key)));
  }
}

/** The highest secret placeholder number in `data`. New secrets get higher numbers. */
function highestSecret(data: unknown): number {
  const text = JSON.stringify(data);
  return [...text.matchAll(/__SECRET_(\d+)__/g)].reduce(
    (most, [, n]) => Math.max(most, Number(n)),
    0,
  );
}
