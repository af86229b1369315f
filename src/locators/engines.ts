// Where the selector engines of the Elixir libraries differ from a browser's.

import { longest } from "../analysis/names.ts";
import { type PageOptions, usesFloki } from "../analysis/pages/test-page.ts";
import { cssString } from "../selector/escape.ts";

/** The element that stands for Floki's list of top-level nodes. */
export const FLOKI_ROOT = "floki-top";

const NAME = "[a-z_][a-z0-9_-]*";
const QUOTED = String.raw`(?:"[^"\\\n]+"|'[^'\\\n]+')`;
const TEST = String.raw`[#.][A-Za-z_][\w-]*|\[${NAME}(?:[~^$*]?=(?:${QUOTED}|[A-Za-z_][\w-]*))?\]`;
const PSEUDO = String.raw`:nth-(?:child|of-type)\(\d+\)|:(?:first|last)-child|:fl-contains\(${QUOTED}\)|:not\((?:${TEST})\)`;
const COMPOUND = String.raw`(?:(?:${NAME}|\*)(?:${TEST}|${PSEUDO})*|(?:${TEST}|${PSEUDO})+)`;
const FLOKI_SUBSET = new RegExp(`^${COMPOUND}(?:(?: ?[>~+] ?| )${COMPOUND})*$`);
const STRINGS = new RegExp(QUOTED, "g");
/** These elements are in Floki's tree or in a browser's, but not in both. */
const NOT_IN_BOTH = new RegExp(`(^|[ >])(?<!thead \\+ )(tbody|${FLOKI_ROOT})(?![\\w-])`);
/** What Floki supports inside `:has()`. It would treat two attribute tests as alternatives. */
const FLOKI_HAS = new RegExp(
  String.raw`:has\((?:${NAME}|\*)?(?:${TEST}|:fl-contains\(${QUOTED}\))?\)`,
  "g",
);
/** Selects a row by its text or an input's value. Only the test's `row` helper can resolve it. */
const HELPER_ROW = /^([^:]+?)(?::contains\("([^"\\]+)"\)|:has\(input\[value="([^"\\]+)"\]\))(.*)$/;

/**
 * Whether Floki reads the selector as a browser does. Outside this subset it fails silently:
 * it misreads escapes, takes `[a=""]` for "has no a", and lacks `:has()` before 0.38.
 */
export function flokiReads(selector: string): boolean {
  return FLOKI_SUBSET.test(selector) && !NOT_IN_BOTH.test(selector.replace(STRINGS, ""));
}

export function flokiContains(text: string): string {
  return `:fl-contains(${cssString(text)})`;
}

/** With a longer text in `:lexbor-contains`, LazyHTML 0.1.7 to 0.1.11 lose the rest of a selector. */
const LEXBOR_MAX_BYTES = 15;
const LEXBOR_TEXT = /:lexbor-contains\(("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/g;

const encoder = new TextEncoder();
const fitsLexbor = (quoted: string) => encoder.encode(quoted).length - 2 <= LEXBOR_MAX_BYTES;

/** Splits text into pieces that fit into `:lexbor-contains`, between words where it can. */
export function lexborPieces(text: string): string[] {
  const fits = (piece: string) => fitsLexbor(cssString(piece.trim()));
  const pieces = [""];
  for (const part of text.split(/(?= )/).flatMap((word) => (fits(word) ? word : [...word]))) {
    pieces.push(fits(pieces.at(-1) + part) ? pieces.pop() + part : part);
  }
  return pieces.map((piece) => piece.trim()).filter(Boolean);
}

/** Whether a selector can name a row by its text. */
export function namesRows(page: PageOptions): boolean {
  return page.rowText ? page.rowText !== "none" : !usesFloki(page);
}

/** The pieces of a text that can safely go into a selector. */
export function textPieces(text: string, { engine, rowText }: PageOptions): string[] {
  if (rowText) return [longest(text.split(/["\\]/)).trim()];
  return engine ? lexborPieces(text) : [text];
}

/**
 * A selector suffix for a row with these pieces of text, in a descendant or, without `tag`,
 * directly.
 */
export function textCondition(pieces: string[], tag: string | undefined, page: PageOptions) {
  const name = page.rowText === "helper" ? "contains" : (page.rowText ?? "lexbor-contains");
  const contains = pieces.map((piece) => `:${name}(${cssString(piece)})`).join("");
  if (!tag || name === "contains") return contains;
  // With no tag, the row is still found when its text gets a wrapper.
  return `:has(${page.rowText ? tag : ""}${contains})`;
}

/** Splits a selector that starts with a row that only the `row` helper can find. */
export function helperRowIn(selector: string) {
  const [, rows, text, value, rest = ""] = HELPER_ROW.exec(selector) ?? [];
  return rows ? { rows, text: text ?? value ?? "", rest, isValue: !text } : undefined;
}

/** Whether the engine that reads this page's selectors gets this one right. */
export function engineReads(whole: string, page: PageOptions): boolean {
  const row = page.rowText === "helper" && helperRowIn(whole);
  const selector = row ? row.rows + row.rest : whole;
  if (usesFloki(page))
    return flokiReads(
      page.rowText === "fl-contains" ? selector.replace(FLOKI_HAS, "[has]") : selector,
    );
  if (page.engine !== "lazy-html") return true;
  if (page.rowText) return !/:(lexbor-)?contains\(/.test(selector.replace(STRINGS, ""));
  return [...selector.matchAll(LEXBOR_TEXT)].every(([, quoted = ""]) => fitsLexbor(quoted));
}
