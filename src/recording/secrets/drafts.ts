import type { Report } from "../journal/entries.ts";
import { spellings } from "./spellings.ts";

export interface Typing {
  /** The field's partial values during typing, longest first. */
  texts: string[];
  /** When typing ended, which is when the user did something else. */
  until?: number;
}

/**
 * Half-typed secrets, which a live page may send and render back key by key. A partial value may be
 * an ordinary word, so it is masked only in reports from while it was being typed.
 */
export class Drafts {
  /** By the key of their secret. */
  #typings = new Map<string, Typing>();
  #patterns = new Map<string, RegExp>();
  /** What was typed in ordinary fields, by element. */
  #plain = new Map<string, string>();
  #now = 0;

  add(key: string, text: string): void {
    // A password may begin with the user's name.
    if ([...this.#plain.values()].some((value) => value.includes(text))) return;
    const { texts = [], until } = this.#typings.get(key) ?? {};
    const all = [...new Set([...texts, text])].sort((one, other) => other.length - one.length);
    this.#typings.set(key, { texts: all, until });
  }

  /** Whether the user typed this value in an ordinary field. */
  isPlainInput(value: string): boolean {
    return [...this.#plain.values()].includes(value);
  }

  get memory(): [string, Typing][] {
    return [...this.#typings];
  }

  restore(memory: [string, Typing][]): void {
    this.#typings = new Map(memory);
  }

  /** Call this with each report before masking it, to keep track of what is being typed. */
  observe(report: Report): void {
    this.#now = report.at;
    if (report.kind !== "gesture" && report.kind !== "body") return;
    const current = (report.kind === "gesture" && report.continues) || report.key;
    for (const [key, typing] of this.#typings) {
      if (key !== current) typing.until = Math.min(typing.until ?? Infinity, report.at);
      else if (key !== report.key) typing.until = undefined;
    }
    if (report.kind === "gesture" && report.action.type === "fill" && !report.action.secret) {
      this.#plain.set(report.element, report.action.value);
    }
  }

  /** `placeholderOf` gives the placeholder for a secret's key. */
  mask(text: string, placeholderOf: (key: string) => string): string {
    let masked = text;
    for (const [key, { texts, until = Infinity }] of this.#typings) {
      if (this.#now >= until) continue;
      for (const draft of texts) {
        if (draft.length > masked.length) continue;
        const pattern = this.#patterns.get(draft) ?? spellings(draft);
        this.#patterns.set(draft, pattern);
        masked = masked.replace(pattern, () => placeholderOf(key));
      }
    }
    return masked;
  }
}
