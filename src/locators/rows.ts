import { partition } from "es-toolkit";
import type { Analysis } from "../analysis/index.ts";
import { longest } from "../analysis/names.ts";
import { inputTextsIn, type TextRun, textRunsIn } from "../analysis/pages/content.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { textContent } from "../html/text.ts";
import { ancestors, childElements, type Element } from "../html/tree.ts";
import { attributeSelector } from "../selector/escape.ts";
import { engineReads, flokiContains, textCondition, textPieces } from "./engines.ts";
import { searchableRowSelectors } from "./helper-rows.ts";
import type { LocatorScope } from "./locator.ts";
import { tagOf } from "./selectors.ts";

/** Bounds the search in an element with a lot of text. */
export const MAX_TEXT_RUNS = 6;
/** This many short pieces of a text usually tell a row apart. */
const USUAL_PIECES = 3;

/** Scopes that tell a row from its siblings, best first. `kinds` are selectors for all the rows. */
export function rowScopes(row: Element, kinds: string[], page: TestPage, analysis: Analysis) {
  const searchable = searchableRowSelectors(row, kinds, page);
  return [...byText(row, page, analysis), ...byInputValue(row, page, analysis)]
    .flatMap(({ condition, text }) =>
      searchable.map(
        (kind): LocatorScope => ({
          element: row,
          selector: kind + condition,
          byText: text === undefined ? undefined : { selector: kind, text },
        }),
      ),
    )
    .filter(({ selector }) => !page.rowText || engineReads(selector, page));
}

/** A suffix for a selector, such as `:has(...)`, and the text that it matches. */
type Condition = { condition: string; text?: string };

/** For a record that the set-up makes, only its name and typed text are sure to be the same. */
function isSure(text: string, row: Element, page: TestPage, { stableText, existing }: Analysis) {
  const made = existing.setupRowAround(row, page);
  return made?.element !== row || text === made.record.name || stableText.wasTyped(text);
}

/** A row that is edited in place has its text in an input. */
function byInputValue(row: Element, page: TestPage, analysis: Analysis): Condition[] {
  const isSetUp = analysis.existing.setupRowAround(row, page)?.element === row;
  return inputTextsIn(row)
    .filter(({ text }) =>
      isSetUp ? isSure(text, row, page, analysis) : !analysis.stableText.varies(text),
    )
    .filter(({ text }) => !/\p{Cc}/u.test(text))
    .slice(0, MAX_TEXT_RUNS)
    .map(({ text }) => ({ condition: `:has(input${attributeSelector("value", text)})` }));
}

/**
 * Conditions for "the row with this text". If another row's text contains it, a `:not()` excludes
 * that row. Text that the user typed comes first.
 */
function byText(row: Element, page: TestPage, analysis: Analysis): Condition[] {
  const { stableText } = analysis;
  const own = textRunsIn(row);
  const sure = own.filter(({ text }) => isSure(text, row, page, analysis));
  const [first, ...others] = partition(sure, ({ text }) => stableText.wasTyped(text))
    .flat()
    .slice(0, MAX_TEXT_RUNS * 2)
    .map(({ element, text }) => asInSource({ element, text: stableText.of(text, true) }))
    .filter(({ text }) => text && !/\p{Cc}/u.test(text))
    .slice(0, MAX_TEXT_RUNS);
  if (!first) return [];

  const having = ({ element, text }: TextRun, limit?: number) => {
    const tag = element === row ? undefined : tagOf(element);
    return textCondition(textPieces(text, page).slice(0, limit), tag, page);
  };
  const firstPieces = textPieces(first.text, page);
  const notLonger = textRunsIn(page.root)
    .filter(({ element, text }) => element.name === first.element.name && text !== first.text)
    .filter(({ text }) => firstPieces.every((piece) => text.includes(piece)))
    .filter(({ element }) => !own.some((each) => each.element === element))
    .slice(0, MAX_TEXT_RUNS)
    .map(({ text }) => `:not(${having({ element: first.element, text })})`);
  const conditions = new Map([
    [having(first, USUAL_PIECES), first],
    [having(first), first],
    [having(first) + (notLonger[0] ?? ""), first],
    [having(first) + notLonger.join(""), first],
    ...others.map((run) => [having(run), run] as const),
  ]);
  return [...conditions].map(([condition, { text }]) => ({ condition, text }));
}

/** Selectors match the source's raw white space, so use the longest piece that appears verbatim. */
function asInSource({ element, text }: TextRun): TextRun {
  const source = textContent(element);
  if (source.includes(text)) return { element, text };
  const lines = source.split(/[ \t\n\r\f]{2,}|[\t\n\r\f]/).filter((line) => text.includes(line));
  return { element, text: longest(lines) };
}

/** Bounds the search for a row's text. */
const MAX_LEVELS = 4;
const MAX_NEIGHBOURS = 3;

/** Floki before 0.38 has no `:has()`, so select from the sibling cell that has the row's text. */
export function* neighbourSelectors(element: Element, own: string[], { stableText }: Analysis) {
  const byOwnText = (holder: Element) => {
    const run = textRunsIn(holder).find((each) => each.element === holder);
    const text = run && stableText.of(run.text, true);
    return text ? [holder.name + flokiContains(text)] : [];
  };
  yield* byOwnText(element);
  for (const level of [element, ...ancestors(element)].slice(0, MAX_LEVELS)) {
    const siblings = level.parent ? childElements(level.parent) : [];
    const before = siblings.slice(0, Math.min(siblings.indexOf(level), MAX_NEIGHBOURS));
    for (const neighbour of before.flatMap(byOwnText)) {
      const prefix = level === element ? `${neighbour} ~` : `${neighbour} ~ ${level.name}`;
      yield* own.map((selector) => `${prefix} ${selector}`);
    }
  }
}
