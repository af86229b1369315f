import { queryAll } from "../html/query.ts";
import { type AnyNode, ancestors, type Element, elementsIn } from "../html/tree.ts";
import { type FieldKind, fieldKind, isButton, isLink, optionsOf, optionText } from "./controls.ts";
import { optionValue } from "./fields.ts";
import { clickableNamer, fieldNamer, type Namer, type Names } from "./names.ts";
import { containsText, equalsText, type Text, visibleText } from "./text.ts";

/** Identifies an element by its text, by a CSS selector, or by both. */
export interface Query {
  text?: Text;
  selector?: string;
}

/** The result of a search, which succeeded if it has one match. The rest is for error messages. */
export interface Lookup {
  /** The best matches, all equally good. */
  matches: Element[];
  /** All elements of the right kind, whatever their text. */
  candidates: Element[];
  namesOf: Namer;
}

export function onlyMatch({ matches }: Lookup): Element | undefined {
  return matches.length === 1 ? matches[0] : undefined;
}

export function findLink(scope: AnyNode, query: Query): Lookup {
  return search(candidatesIn(scope, query, isLink), query.text, clickableNamer(scope));
}

export function findButton(scope: AnyNode, query: Query): Lookup {
  return search(candidatesIn(scope, query, isButton), query.text, clickableNamer(scope));
}

/** Finds a field of the given `kind`, or of any kind. */
export function findField(scope: AnyNode, query: Query, kind?: FieldKind): Lookup {
  const isField = (element: Element) => (kind ? fieldKind(element) === kind : !!fieldKind(element));
  return search(candidatesIn(scope, query, isField), query.text, fieldNamer(scope));
}

/** Finds an option by its text or by its value. */
export function findOption(select: Element, option: Text | { value: string }): Lookup {
  const candidates = optionsOf(select);
  const namesOf: Namer = (element) => ({ shown: [optionText(element)], other: [] });
  if (typeof option === "string" || option instanceof RegExp) {
    return search(candidates, option, namesOf);
  }
  const matches = candidates.filter((element) => optionValue(element) === option.value);
  return { matches: matches.slice(0, 1), candidates, namesOf };
}

/**
 * Finds any element. The text of a descendant also counts as an exact match, so "Kite" finds the
 * row with the cell "Kite" rather than the row with "Kite bag". Of nested matches, the innermost
 * wins.
 */
export function findElement(scope: AnyNode, { selector = "*", text }: Query): Lookup {
  const candidates = queryAll(scope, selector);
  const namesOf: Namer = (element) => ({ shown: [visibleText(element)], other: [] });
  if (text === undefined) return { matches: candidates, candidates, namesOf };

  const containing = candidates.filter((element) => containsText(visibleText(element), text));
  const outer = new Set(containing.flatMap(ancestors));
  const innermost = containing.filter((element) => !outer.has(element));
  const isExact = (element: Element) => equalsText(visibleText(element), text);
  const hasExactPart = (element: Element) => elementsIn(element, isExact).length > 0;
  const tiers = [innermost.filter(isExact), innermost.filter(hasExactPart)];
  return { matches: tiers.find((tier) => tier.length > 0) ?? innermost, candidates, namesOf };
}

function candidatesIn(scope: AnyNode, { selector }: Query, test: (element: Element) => boolean) {
  return selector === undefined ? elementsIn(scope, test) : queryAll(scope, selector).filter(test);
}

/** An exact match beats a substring. Within each, visible text beats names such as `aria-label`. */
function search(candidates: Element[], text: Text | undefined, namesOf: Namer): Lookup {
  if (text === undefined) return { matches: candidates, candidates, namesOf };
  const names = candidates.map(namesOf);
  for (const isMatch of [equalsText, containsText]) {
    for (const kind of ["shown", "other"] satisfies (keyof Names)[]) {
      const matches = candidates.filter((_, i) =>
        names[i]?.[kind].some((name) => isMatch(name, text)),
      );
      if (matches.length > 0) return { matches, candidates, namesOf };
    }
  }
  return { matches: [], candidates, namesOf };
}
