import { textContent } from "../../html/text.ts";
import type { Element } from "../../html/tree.ts";
import { cssString } from "../../selector/escape.ts";
import { type Phrase, phrasesIn } from "../evidence/content.ts";
import type { Evidence } from "../evidence/index.ts";
import type { TestPage } from "../evidence/pages.ts";
import { tagOf } from "./selectors.ts";

/** Bounds the search, so that a wordy element costs no more than a plain one. */
export const MOST_PHRASES = 6;

/**
 * "The row with this text", and where that text is part of another's, "but not that one".
 * What the person typed comes first. `kinds` are selectors for the row and its siblings.
 */
export function textSelectors(
  row: Element,
  kinds: string[],
  page: TestPage,
  { wording }: Evidence,
): string[] {
  const own = phrasesIn(row);
  const [first, ...others] = own
    .toSorted(
      (one, other) => Number(wording.wasTyped(other.text)) - Number(wording.wasTyped(one.text)),
    )
    .slice(0, MOST_PHRASES * 2)
    .map(({ element, text }) => asWritten({ element, text: wording.lasting(text, true) }))
    .filter(({ text }) => text && !/\p{Cc}/u.test(text))
    .slice(0, MOST_PHRASES);
  if (!first) return [];

  const having = ({ element, text }: Phrase) => {
    const contains = `:lexbor-contains(${cssString(text)})`;
    return element === row ? contains : `:has(${tagOf(element)}${contains})`;
  };
  const longer = phrasesIn(page.root).filter(
    ({ element, text }) =>
      element.name === first.element.name &&
      text !== first.text &&
      text.includes(first.text) &&
      !own.some((each) => each.element === element),
  );
  const without = longer
    .slice(0, MOST_PHRASES)
    .map(({ text }) => `:not(${having({ element: first.element, text })})`);
  const conditions = [
    having(first),
    having(first) + (without[0] ?? ""),
    having(first) + without.join(""),
    ...others.map(having),
  ];
  return [...new Set(conditions)].flatMap((condition) => kinds.map((kind) => kind + condition));
}

/** The selector sees the source's own spaces and line breaks. */
function asWritten({ element, text }: Phrase): Phrase {
  const source = textContent(element);
  if (source.includes(text)) return { element, text };
  const lines = source.split(/[ \t\n\r\f]{2,}|[\t\n\r\f]/).filter((line) => text.includes(line));
  return {
    element,
    text: lines.reduce((one, other) => (other.length > one.length ? other : one), ""),
  };
}
