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
import { maskReport } from "../../../recording/secrets/mask-report.ts";
import type { SecretMasker } from "../../../recording/secrets/masker.ts";
import { LOST_SECRET } from "../../../recording/secrets/placeholders.ts";
import { isDistinctive } from "../../../recording/secrets/spellings.ts";
import type { Outline } from "../../messages.ts";
import { erase, read, type Stored, write } from "../../storage.ts";
import { digest } from "./digest.ts";
import { JournalStore } from "./journal-store.ts";
import { PageStore } from "./page-store.ts";
import { SecretStore } from "./secret-store.ts";

/** One recording in storage: its finished steps, and the journal of those since. */
export class StoredRecording {
  /** New steps go before this many of the last. */
  trailingSteps = 0;
  /** The journal is of a replay, so it never becomes steps. Only `insertAfter` ends that. */
  replaying = false;
  #outline?: Outline;
  #recorded?: Step[];
  #savedPages?: Set<string>;
  /** No journal of fewer entries than this passes the limit on steps. */
  #safeSize = 0;
  /** Entries that have become steps but are still stored. Each write names them until they go. */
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

  /** The step that the next one will follow. */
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

  /** That of the page acted on last, in which its forms are sent. */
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

  /** Masks a report and keeps it. Throws if that would pass a limit. */
  async add(raw: Report, revision?: number): Promise<void> {
    const earlier = this.journal.get(raw.key);
    if ((earlier?.revision ?? 0) > (revision ?? 0)) return;
    if (!earlier && raw.kind === "gesture" && this.#isFull()) throw new Error(OVER_LIMIT.steps);

    // The new entry may have a spent one's key.
    await this.#eraseFlushed();
    const report = await this.#withoutSecret(raw);
    const entry = { ...(await this.#toEntry(maskReport(report, this.masker))), revision };
    await this.secrets.save();
    await this.journal.put(entry);
    this.#outline = this.#recorded = undefined;
    if (earlier && "page" in earlier) await this.#dropUnusedPages([earlier.page]);
  }

  /** Whether the background has been stopped since the journal began. */
  get wasStopped(): boolean {
    return this.entry("gap") !== undefined;
  }

  /** Notes that reports may have been missed: up to now, or from now on if the recording `end`s. */
  async noteGap(end?: "orderly" | "abrupt"): Promise<void> {
    if (this.entry("end")) return;
    await this.journal.putIfRoom({ kind: "gap", key: end ? "end" : "gap", at: Date.now(), end });
    this.#outline = this.#recorded = undefined;
  }

  edit(change: { title?: string }): Promise<void> {
    return this.#write({ ...this.saved, ...change }, this.#flushedKeys);
  }

  async #write(saved: Outline, spent: string[], trailingSteps = this.trailingSteps): Promise<void> {
    await write("recording", [this.id], {
      ...saved,
      following: trailingSteps,
      rehearsing: this.replaying,
      ...(spent.length > 0 && { spent }),
      updated: Date.now(),
    });
    // Only now, so that a write that fails leaves memory and storage alike.
    this.saved = saved;
    this.trailingSteps = trailingSteps;
    this.#flushedKeys = spent;
    for (const key of spent) this.journal.forget(key);
    this.#outline = this.#recorded = this.#savedPages = undefined;
    this.#safeSize = 0;
  }

  async insertAfter(count = Infinity): Promise<void> {
    await this.flushJournal();
    this.replaying = false;
    this.trailingSteps = Math.max(0, this.saved.steps.length - count);
    await this.edit({});
  }

  /** Prepares for a replay that will type these secrets, which are to keep their placeholders. */
  async startReplay(secrets: [placeholder: string, value: string][]): Promise<void> {
    await this.flushJournal(false);
    this.replaying = true;
    this.trailingSteps = 0;
    await this.edit({});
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
    await this.#reserveSecretNumbers(patch.steps);
    await this.#write(edited, this.#flushedKeys, trailingSteps);
    await this.#dropUnusedPages();
  }

  /** Undo can bring back secrets that the masker has forgotten. New ones must not reuse their numbers. */
  async #reserveSecretNumbers(steps: Patch["steps"]): Promise<void> {
    const highest = highestSecret(steps);
    if (highest === 0 || highest <= highestSecret(this.saved.steps)) return;
    const { keepSecrets } = this.masker;
    this.secrets = await SecretStore.open(this.id, highest);
    this.masker.keepSecrets = keepSecrets;
  }

  /** Turns the journal into finished steps. Their bodies stay, for a recording that resumes. */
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

  /** Full storage may refuse even this, and the background may be stopped before it. */
  async #eraseFlushed(): Promise<void> {
    if (this.#flushedKeys.length === 0) return;
    await erase("entry", [this.id], this.#flushedKeys);
    await this.#write(this.saved, []);
    await this.#dropUnusedPages();
  }

  #isFull(): boolean {
    if (this.replaying || this.journal.size < this.#safeSize) return false;
    const room = LIMITS.steps - this.outline.steps.length;
    this.#safeSize = this.journal.size + room;
    return room <= 0;
  }

  async #toEntry(report: Report): Promise<JournalEntry> {
    if (!("html" in report)) return report;
    const { html, ...rest } = report;
    return { ...rest, page: await this.pages.add(html, this.masker) };
  }

  async #withoutSecret(report: Report): Promise<Report> {
    if (report.kind !== "gesture" || report.action.type !== "fill") return report;
    const { continues: key = report.key, field = "", action } = report;
    if (!action.secret) return report;
    const { secret: _, ...plain } = action;
    if (this.masker.keepSecrets) return { ...report, action: plain };

    const known = action.value !== LOST_SECRET && {
      value: action.value,
      digest: await digest(this.id + action.value),
      common: !isDistinctive(action.value) && this.#lastPageHolds(action.value),
    };
    const value = this.masker.add({ key, field, ...known });
    return { ...report, action: { ...action, value } };
  }

  #lastPageHolds(text: string): boolean {
    return this.pages.get(this.journal.lastPage ?? "")?.includes(text) ?? false;
  }

  #dropUnusedPages(keys = Object.keys(this.pages.all)): Promise<void> {
    this.#savedPages ??= new Set(pageKeys(this.saved.steps));
    const isUsed = (key: string) => this.journal.uses(key) || this.#savedPages?.has(key);
    return this.pages.remove(keys.filter((key) => !isUsed(key)));
  }
}

/** The highest number among the secrets' placeholders in `data`. New secrets count on from it. */
function highestSecret(data: unknown): number {
  const text = JSON.stringify(data);
  return [...text.matchAll(/__SECRET_(\d+)__/g)].reduce(
    (most, [, n]) => Math.max(most, Number(n)),
    0,
  );
}
