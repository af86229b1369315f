import browser from "webextension-polyfill";
import { assemble } from "../../recording/assemble.ts";
import { insertSteps } from "../../recording/edit.ts";
import { type Recording, type Step, VERSION } from "../../recording/format.ts";
import { bodyOf, type Entry, type Load, type Report } from "../../recording/journal.ts";
import { LIMITS, OVER_LIMIT } from "../../recording/limits.ts";
import { maskReport } from "../../recording/mask-report.ts";
import { pageKeys } from "../../recording/pages.ts";
import { isMasked, LOST_SECRET } from "../../recording/placeholders.ts";
import { isDistinctive } from "../../recording/sensitive.ts";
import { type SecretRecord, Vault } from "../../recording/vault.ts";
import type { Outline } from "../messages.ts";
import { erase, read, type Stored, write } from "../storage.ts";
import { digest } from "./digest.ts";
import { PageStore } from "./page-store.ts";

type Journal = Map<string, Stored["entry"]>;

/** One recording in storage: its finished steps, and the journal of those since. */
export class Take {
  /** New steps go before this many of the last. */
  following = 0;
  /** The journal is of a replay, so it never becomes steps. Only `insertAfter` ends that. */
  rehearsing = false;
  #outline?: Outline;
  #recorded?: Step[];

  private constructor(
    readonly id: string,
    readonly pages: PageStore,
    private sealed: Outline,
    private journal: Journal,
    readonly vault: Vault,
  ) {}

  /** Opens a stored recording, or a new one. */
  static async open(id: string = crypto.randomUUID()): Promise<Take> {
    const { [id]: stored } = await read("recording", [], [id]);
    const blank: Stored["recording"] = { version: VERSION, title: "", steps: [], updated: 0 };
    const { updated: _, following = 0, rehearsing = false, spent, ...sealed } = stored ?? blank;
    if (spent) await erase("entry", [id], spent);
    const journal = new Map(Object.entries(await read("entry", [id])));
    const { [secretsKey(id)]: records } = await browser.storage.session.get(secretsKey(id));
    const vault = new Vault(records as SecretRecord[] | undefined, highestSecret(sealed, journal));
    const take = new Take(id, await PageStore.open(id), sealed, journal, vault);
    take.following = following;
    take.rehearsing = rehearsing;
    if (!stored || spent) await take.edit({});
    return take;
  }

  static async remove(id: string): Promise<void> {
    await erase("recording", [], [id]);
    await Promise.all([erase("entry", [id]), erase("page", [id])]);
    await browser.storage.session.remove(secretsKey(id));
  }

  get outline(): Outline {
    if (!this.#outline) {
      const recorded = this.rehearsing ? [] : this.recorded;
      const at = this.sealed.steps.length - this.following;
      const { steps } = insertSteps({ ...this.sealed, pages: this.pages.all }, at, recorded);
      this.#outline = { ...this.sealed, steps };
    }
    return this.#outline;
  }

  /** The steps in the journal. */
  get recorded(): Step[] {
    this.#recorded ??= assemble(this.entries, this.pages.locate);
    return this.#recorded;
  }

  /** The step that the next one will follow. */
  get newest(): Step | undefined {
    const { steps } = this.outline;
    return steps[steps.length - this.following - 1];
  }

  get entries(): Entry[] {
    return [...this.journal.values()];
  }

  entry(key: string): Stored["entry"] | undefined {
    return this.journal.get(key);
  }

  /** That of the page acted on last, in which its forms are sent. */
  get charset(): string {
    return this.entries.findLast((entry) => entry.kind === "gesture")?.charset ?? "utf-8";
  }

  endsAt(url: string): boolean {
    return this.newest?.effect.after?.url === this.vault.maskUrl(url);
  }

  hasBody(load: Load): boolean {
    const bodies = this.entries.filter((entry) => entry.kind === "body");
    return bodyOf({ ...load, url: this.vault.maskUrl(load.url) }, bodies) !== undefined;
  }

  /** Masks a report and keeps it. Throws if that would pass a limit. */
  async add(raw: Report, revision?: number): Promise<void> {
    const earlier = this.journal.get(raw.key);
    if ((earlier?.revision ?? 0) > (revision ?? 0)) return;
    if (!earlier && raw.kind === "gesture" && this.#isFull()) throw new Error(OVER_LIMIT.steps);

    const report = await this.#withoutSecret(raw);
    const entry = { ...(await this.#toEntry(maskReport(report, this.vault))), revision };
    await write("entry", [this.id, entry.key], entry);
    this.journal.set(entry.key, entry);
    this.#outline = this.#recorded = undefined;
    if (earlier && "page" in earlier) await this.#dropUnusedPages();
  }

  async edit(
    change: Partial<Pick<Recording, "title" | "loggedIn" | "steps">>,
    spent?: string[],
  ): Promise<void> {
    this.sealed = { ...this.sealed, ...change };
    this.#outline = this.#recorded = undefined;
    const { following, rehearsing } = this;
    const stored = { ...this.sealed, following, rehearsing, spent, updated: Date.now() };
    await write("recording", [this.id], stored);
  }

  async insertAfter(count = this.sealed.steps.length): Promise<void> {
    if (this.rehearsing) await this.seal();
    this.rehearsing = false;
    this.following = Math.max(0, this.sealed.steps.length - count);
    await this.edit({});
  }

  /** Prepares for a replay that will type these secrets, which are to keep their placeholders. */
  async rehearse(secrets: [placeholder: string, value: string][]): Promise<void> {
    await this.seal(false);
    this.rehearsing = true;
    this.following = 0;
    await this.edit({});
    const known = secrets.map(async ([key, value]) => {
      const number = Number(/\d+/.exec(key));
      return { key, field: key, number, own: number, digest: await digest(this.id + value) };
    });
    // Of equal secrets, the first gives its number to the rest.
    const typed = this.vault.records.filter(({ key }) => !isMasked(key));
    this.vault.records.splice(0, Infinity, ...(await Promise.all(known)), ...typed);
    await browser.storage.session.set({ [secretsKey(this.id)]: this.vault.records });
  }

  /** Puts `steps` in place of the `replaced` that an editor knew of. Any recorded since then stay. */
  async replace(steps: Step[], replaced: number, pages: Recording["pages"]): Promise<void> {
    await this.seal();
    for (const [key, html] of Object.entries(pages)) await this.pages.put(key, html);
    const end = this.sealed.steps.length - this.following;
    const newer = this.sealed.steps.slice(replaced - this.following, end);
    this.following = Math.min(this.following, steps.length);
    await this.edit({ steps: steps.toSpliced(steps.length - this.following, 0, ...newer) });
    await this.#dropUnusedPages();
  }

  /** Turns the journal into finished steps. Their bodies stay, for a recording that resumes. */
  async seal(keepAllBodies = this.rehearsing): Promise<void> {
    const { steps } = this.outline;
    const used = new Set(pageKeys(steps));
    const done = this.entries.filter(
      (entry) => entry.kind !== "body" || !(keepAllBodies || used.has(entry.page)),
    );
    if (done.length === 0) return;
    const keys = done.map(({ key }) => key);
    for (const key of keys) this.journal.delete(key);
    // If we are stopped between these writes, `open` finishes the job, so no step counts twice.
    await this.edit({ steps }, keys);
    await erase("entry", [this.id], keys);
    await this.edit({});
    await this.#dropUnusedPages();
  }

  #isFull(): boolean {
    const most = this.sealed.steps.length + this.journal.size;
    return !this.rehearsing && most >= LIMITS.steps && this.outline.steps.length >= LIMITS.steps;
  }

  async #toEntry(report: Report): Promise<Entry> {
    if (!("html" in report)) return report;
    const { html, ...rest } = report;
    return { ...rest, page: await this.pages.add(html, this.vault) };
  }

  async #withoutSecret(report: Report): Promise<Report> {
    if (report.kind !== "gesture" || report.action.type !== "fill") return report;
    const { key, field = "", action } = report;
    if (!action.secret) return report;
    const { secret: _, ...plain } = action;
    if (this.vault.keepSecrets) return { ...report, action: plain };

    const known = action.value !== LOST_SECRET && {
      value: action.value,
      digest: await digest(this.id + action.value),
      common: !isDistinctive(action.value) && this.#lastPageHolds(action.value),
    };
    const value = this.vault.add({ key, field, ...known });
    // Session storage stays in memory. With the digests, a restarted worker still knows equal values.
    await browser.storage.session.set({ [secretsKey(this.id)]: this.vault.records });
    return { ...report, action: { ...action, value } };
  }

  #lastPageHolds(text: string): boolean {
    const last = this.entries.findLast((entry) => "page" in entry);
    return this.pages.get(last?.page ?? "")?.includes(text) ?? false;
  }

  #dropUnusedPages(): Promise<void> {
    const inJournal = this.entries.flatMap((entry) => ("page" in entry ? [entry.page] : []));
    return this.pages.keepOnly([...pageKeys(this.sealed.steps), ...inJournal]);
  }
}

function secretsKey(id: string): string {
  return `secrets/${id}`;
}

/** New secrets must not share a number with those recorded before the browser last closed. */
function highestSecret(sealed: Outline, journal: Journal): number {
  const text = JSON.stringify([sealed.steps, [...journal.values()]]);
  return [...text.matchAll(/__SECRET_(\d+)__/g)].reduce(
    (most, [, n]) => Math.max(most, Number(n)),
    0,
  );
}
