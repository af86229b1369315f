import { memoize as memoizeByValue } from "es-toolkit";
import { collapseWhitespace } from "../../html/text.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { looksRandom } from "../../selector/parts/stability.ts";
import { EMAIL } from "../accounts.ts";
import { TEXT } from "../conventions.ts";
import { longest } from "../names.ts";
import type { CreatedRecords } from "../records/records.ts";
import type { AnalyzedStep } from "../steps.ts";

const GAP = "\0";
const LONGEST = 80;

/** Finds the part of a text that the test's page will have too: no ids, times or existing data. */
export class StableText {
  #typed = new Set<string>();
  #withNumbers = memoizeByValue((text: string) => this.#longestPart(text, true));
  #withoutNumbers = memoizeByValue((text: string) => this.#longestPart(text, false));

  /** `email` belongs to the initially logged-in user. The test's user has a different one. */
  constructor(
    steps: AnalyzedStep[],
    private readonly records: CreatedRecords,
    private readonly email?: string,
  ) {
    for (const step of steps) {
      const files = step.type === "upload" ? step.files.map(({ name }) => name) : [];
      for (const text of step.type === "fill" ? [step.value] : files) {
        this.#typed.add(collapseWhitespace(text));
        // Skip bare numbers: "4" is more likely an id than a part of a typed "Room 4".
        for (const word of text.split(/\s+/)) if (/\D/.test(word)) this.#typed.add(bare(word));
      }
    }
  }

  wasTyped(text: string): boolean {
    return this.#typed.has(text) && !isMasked(text) && text !== this.email;
  }

  /** The longest part of `text` that the test will also see. Keeps numbers only with `numbers`. */
  of(text: string, numbers = false): string {
    return numbers ? this.#withNumbers(text) : this.#withoutNumbers(text);
  }

  #longestPart(text: string, numbers: boolean): string {
    // A single word such as "Monday" is an option's name, not a date.
    const whole =
      (this.wasTyped(text) && !this.records.isId(text)) ||
      (/^\p{L}+$/u.test(text) && !isCode(text));
    const marked = whole ? text : this.#withGaps(text.slice(0, LONGEST * 10), numbers);
    const part = longest(marked.split(GAP).map((each) => each.trim()));
    return part.length <= LONGEST
      ? part
      : [...part].slice(0, LONGEST).join("").replace(/ \S*$/, "");
  }

  /** Whether any part of the text will differ in the test. */
  varies(text: string): boolean {
    return !this.wasTyped(text) && this.#withGaps(text, true).includes(GAP);
  }

  #withGaps(text: string, numbers: boolean): string {
    return text
      .replace(TEXT.time, (time) => (this.wasTyped(time) ? time : GAP))
      .replace(/[^ \0]+/g, (word) => (this.#differs(bare(word), numbers) ? GAP : word));
  }

  #differs(word: string, numbers: boolean): boolean {
    if (isMasked(word) || (this.email && word.includes(this.email))) return true;
    if (this.records.isId(word)) return true;
    if (this.#typed.has(word)) return false;
    return EMAIL.test(word) || isCode(word) || (/\d/.test(word) && (!numbers || looksRandom(word)));
  }
}

/** Whether a text's stable part is worth asserting: it is the whole, or has a real word. */
export function isMeaningful(part: string, whole: string): boolean {
  return part === whole ? !!part : /\p{L}{3}|\p{Lo}/u.test(part);
}

/** Whether a word is a random code without digits, such as a ticket's or an order's. */
function isCode(word: string): boolean {
  return /^[A-Z]+$/.test(word) && looksRandom(word);
}

function bare(word: string): string {
  return word.replace(/^[("'“#]+|[)"'”.,:;!?]{1,4}$/g, "");
}

/** Text without its case, spaces and punctuation. */
export function lettersAndDigits(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
