import type { Report } from "./journal.ts";
import { spellings } from "./sensitive.ts";

/**
 * The earlier states of secrets, which a live page may send and render back key by key. A draft may
 * well be an ordinary word, so it is sought only in what was observed while it was being typed.
 */
export class Drafts {
  /** By the key of the gesture that typed them. */
  #typings = new Map<string, { texts: Set<string>; until: number; pattern?: RegExp }>();
  /** What was typed in other fields. A password may begin with the user's name. */
  #plain = new Map<string, string>();
  #now = 0;

  add(key: string, text: string): void {
    if ([...this.#plain.values()].some((value) => value.includes(text))) return;
    const { texts = new Set<string>(), until = Infinity } = this.#typings.get(key) ?? {};
    this.#typings.set(key, { texts: texts.add(text), until });
  }

  /** Takes note of the report that is about to be masked. */
  follow(report: Report): void {
    this.#now = report.at;
    if (report.kind !== "gesture" && report.kind !== "body") return;
    for (const [key, typing] of this.#typings) {
      if (key !== report.key) typing.until = Math.min(typing.until, report.at);
    }
    if (report.kind === "gesture" && report.action.type === "fill" && !report.action.secret) {
      this.#plain.set(report.element, report.action.value);
    }
  }

  /** `placeholderOf` gives that of a gesture's secret. */
  mask(text: string, placeholderOf: (key: string) => string): string {
    let masked = text;
    for (const [key, typing] of this.#typings) {
      if (this.#now >= typing.until) continue;
      typing.pattern ??= anyOf([...typing.texts]);
      masked = masked.replace(typing.pattern, () => placeholderOf(key));
    }
    return masked;
  }
}

function anyOf(texts: string[]): RegExp {
  const longestFirst = texts.sort((one, other) => other.length - one.length);
  return new RegExp(longestFirst.map((text) => spellings(text).source).join("|"), "gu");
}
