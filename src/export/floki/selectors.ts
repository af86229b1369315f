import { ancestors, childElements, type Element, isText } from "../../html/tree.ts";
import { cssString } from "../../selector/escape.ts";
import { phrasesIn } from "../evidence/content.ts";
import type { Wording } from "../evidence/wording.ts";

/** The name of the element that stands for Floki's list of top-level nodes. */
export const TOP = "floki-top";

const NAME = "[a-z_][a-z0-9_-]*";
const QUOTED = String.raw`(?:"[^"\\\n]+"|'[^'\\\n]+')`;
const TEST = String.raw`[#.][A-Za-z_][\w-]*|\[${NAME}(?:[~^$*]?=(?:${QUOTED}|[A-Za-z_][\w-]*))?\]`;
const PSEUDO = String.raw`:nth-(?:child|of-type)\(\d+\)|:(?:first|last)-child|:fl-contains\(${QUOTED}\)|:not\((?:${TEST})\)`;
const COMPOUND = String.raw`(?:(?:${NAME}|\*)(?:${TEST}|${PSEUDO})*|(?:${TEST}|${PSEUDO})+)`;
const SUBSET = new RegExp(`^${COMPOUND}(?:(?: ?[>~+] ?| )${COMPOUND})*$`);

const STRINGS = new RegExp(QUOTED, "g");
/** Only one of the two trees has these elements. */
const UNLIKE = new RegExp(`(^|[ >])(tbody|${TOP})(?![\\w-])`);

/**
 * Whether Floki reads the selector as a browser does. Outside this subset it fails in silence:
 * it misreads escapes, takes `[a=""]` for "has no a", and lacks `:has()` before 0.38.
 */
export function flokiReads(selector: string): boolean {
  const bare = selector.replace(STRINGS, "");
  return SUBSET.test(selector) && !UNLIKE.test(bare);
}

/** Narrows a selector to the elements that have the text in one of their own text nodes. */
export function containing(selector: string, text: string): string {
  return `${selector}:fl-contains(${cssString(text)})`;
}

/** Bounds the search for a row's text. */
const MOST_LEVELS = 4;
const MOST_NEIGHBOURS = 3;

/** Without `:has()`, "in the row with this text" is "after the cell with this text". */
export function* byNeighbour(element: Element, own: string[], wording: Wording) {
  const named = (holder: Element) => {
    const texts = phrasesIn(holder).filter((phrase) => phrase.element === holder);
    const text = holder.children.some(isText) && wording.lasting(texts[0]?.text ?? "", true);
    return text ? [containing(holder.name, text)] : [];
  };
  yield* named(element);
  for (const level of [element, ...ancestors(element)].slice(0, MOST_LEVELS)) {
    const siblings = level.parent ? childElements(level.parent) : [];
    const before = siblings.slice(0, Math.min(siblings.indexOf(level), MOST_NEIGHBOURS));
    for (const neighbour of before.flatMap(named)) {
      const prefix = level === element ? `${neighbour} ~` : `${neighbour} ~ ${level.name}`;
      yield* own.map((selector) => `${prefix} ${selector}`);
    }
  }
}
