import type { Report } from "../journal/entries.ts";
import { spellings } from "./rules.ts";

export interface Typing {
  /** The longest first. */
  texts: string[];
  /** When the person moved on. */
  until?: number;
}

/**
 * The earlier states of secrets, which a live page may send and render back key by key. A draft may
 * well be an ordinary word, so it is sought only in what was observed while it was being typed.
 */
export class Drafts {
  /** By the key of the gesture that typed them. */
  #typings = new Map<string, Typing>();
  #patterns = new Map<string, RegExp>();
  /** What was typed in other fields. A password may begin with the user's name. */
  #plain = new Map<string, string>();
  #now = 0;

  add(key: string, text: string): void {
    if ([...this.#plain.values()].some((value) => value.includes(text))) return;
    const { texts = [], until } = this.#typings.get(key) ?? {};
    const all = [...new Set([...texts, text])].sort((one, other) => other.length - one.length);
    this.#typings.set(key, { texts: all, until });
  }

  get memory(): [string, Typing][] {
    return [...this.#typings];
  }

  recall(memory: [string, Typing][]): void {
    this.#typings = new Map(memory);
  }

  /** Takes note of the report that is about to be masked. */
  follow(report: Report): void {
    this.#now = report.at;
    if (report.kind !== "gesture" && report.kind !== "body") return;
    for (const [key, typing] of this.#typings) {
      if (key !== report.key) typing.until = Math.min(typing.until ?? Infinity, report.at);
    }
    if (report.kind === "gesture" && report.action.type === "fill" && !report.action.secret) {
      this.#plain.set(report.element, report.action.value);
    }
  }

  /** `placeholderOf` gives that of a gesture's secret. */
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
