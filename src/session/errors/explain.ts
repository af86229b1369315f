import { attribute, type Element } from "../../html/tree.ts";
import type { Lookup, Query } from "../../page/find.ts";
import { type Text, visibleText } from "../../page/text.ts";

const MAX_LISTED = 8;
const MAX_TEXT = 80;
const SHOWN_ATTRIBUTES = ["id", "name", "type", "href", "class"];

/** The page does not match what a step needs. The step retries, since the page may still change. */
export class Mismatch extends Error {}

export function quote(text: Text): string {
  return typeof text === "string" ? JSON.stringify(text) : String(text);
}

export function shorten(text: string, length = MAX_TEXT): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function describeElement(element: Element, words = visibleText(element)): string {
  const attributes = SHOWN_ATTRIBUTES.filter((name) => attribute(element, name))
    .slice(0, 3)
    .map((name) => ` ${name}=${quote(shorten(attribute(element, name) ?? "", 40))}`);
  return `<${element.name}${attributes.join("")}>${words && ` ${quote(shorten(words))}`}`;
}

export function list<T>(items: T[], describe: (item: T) => string): string {
  const lines = items.slice(0, MAX_LISTED).map((item) => describe(item));
  if (items.length > MAX_LISTED) lines.push(`and ${items.length - MAX_LISTED} more`);
  return lines.map((line) => `\n  ${line}`).join("");
}

/** Sorts items by how similar their text is to `text`. */
export function nearestFirst<T>(
  items: T[],
  text: Text | undefined,
  wordsOf: (item: T) => string,
): T[] {
  if (typeof text !== "string") return items;
  const wanted = letterPairs(text);
  const likeness = (item: T) => {
    const pairs = letterPairs(shorten(wordsOf(item), 1000));
    return [...wanted].filter((pair) => pairs.has(pair)).length / (wanted.size + pairs.size);
  };
  return items
    .map((item) => ({ item, score: likeness(item) }))
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item);
}

function letterPairs(text: string): Set<string> {
  const padded = ` ${text.toLowerCase()} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, i) => padded.slice(i, i + 2)));
}

/** Explains why a search found no match, or several. `noun` is what was sought, such as "link". */
export function explainLookup(noun: string, query: Query, lookup: Lookup, hint?: string): Mismatch {
  const { matches, candidates, namesOf } = lookup;
  const wordsOf = (element: Element) => Object.values(namesOf(element)).flat()[0] ?? "";
  const describe = (element: Element) => describeElement(element, wordsOf(element));
  const sought = describeQuery(query);
  if (matches.length > 1) {
    return new Mismatch(
      `${matches.length} ${noun}s match ${sought} equally well:${list(matches, describe)}\n` +
        "Narrow it down with within(), or with { selector, text }.",
    );
  }
  const nearest = nearestFirst(candidates, query.text, wordsOf);
  const found = nearest.length > 0 ? ` The nearest are:${list(nearest, describe)}` : "";
  const advice =
    query.text === undefined || nearest.length === 0
      ? "See the page with html() or openInBrowser()."
      : "Text is case-sensitive. Use one of these, or pass { selector }.";
  return new Mismatch(`No ${noun} matches ${sought}.${found}\n${hint ?? advice}`);
}

function describeQuery({ selector, text }: Query): string {
  const parts = [];
  if (selector !== undefined) parts.push(`the selector ${quote(selector)}`);
  if (text !== undefined) parts.push(quote(text));
  return parts.join(" with the text ");
}

export function needsScript(element: Element): Error {
  return new Error(
    `${describeElement(element)} does nothing here without JavaScript: it leads to no page, submits ` +
      'no form and sends no LiveView event. Use { driver: "browser" }, or send what its script ' +
      "sends with request().",
  );
}

export function gone(element: Element): Mismatch {
  return new Mismatch(`${describeElement(element)} left the page.`);
}

export function hidden(element: Element): Mismatch {
  return new Mismatch(`${describeElement(element)} is not visible.`);
}
