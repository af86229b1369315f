import type { Part } from "../parts/part.ts";
import { fullPath, nthChild, nthOfType } from "../path.ts";
import { selfAndAncestors, type Tree } from "../tree.ts";
import { AncestorSearch, type PartFilter } from "./ancestors.ts";
import { byContent } from "./by-content.ts";
import type { SearchContext } from "./context.ts";
import type { SearchResult } from "./result.ts";

/** With more positions than this in one selector, a plain path is easier to read. */
const MAX_POSITIONS = 3;

const isStable: PartFilter = (part) => !part.numbered;
const isStableNonClass: PartFilter = (part) => !part.numbered && part.kind !== "class";
const isMoreThanTag = (part: Part) => part.kind !== "tag";

/**
 * The search's rounds, most stable first. `own` picks which of the element's parts to start from,
 * and `allowed` which parts may be added to make it unique.
 */
const ROUNDS: { own: PartFilter; allowed: PartFilter }[] = [
  { own: isMoreThanTag, allowed: isStableNonClass },
  { own: isMoreThanTag, allowed: isStable },
  { own: (part) => part.numbered, allowed: () => true },
  { own: (part) => part.kind === "tag", allowed: isStable },
];

/** Yields unique selectors for the element, most stable first. Each is computed on demand. */
export function* search<E extends object>(
  context: SearchContext<E>,
  element: E,
  positions = MAX_POSITIONS,
): Generator<SearchResult, void> {
  const parts = context.parts(element);
  const done = new Set<Part>();
  let ancestors: AncestorSearch<E> | undefined;
  for (const { own, allowed } of ROUNDS) {
    const untried = parts.filter((part) => own(part) && allowed(part) && !done.has(part));
    if (untried.length === 0) continue;
    for (const part of untried) {
      if (!isMoreThanTag(part) || context.matches(part)?.length !== 1) continue;
      done.add(part);
      yield { selector: part.css, parts: [part], strategy: "direct" };
    }
    for (const part of untried) {
      ancestors ??= new AncestorSearch(context, element);
      const found = done.has(part) ? undefined : ancestors.makeUnique(part, allowed);
      if (!found) continue;
      done.add(part);
      yield found;
    }
  }
  if (positions > 0) yield* byItem(context, element, positions);
  yield anchoredPath(context, element, ancestors ?? new AncestorSearch(context, element));
}

/** Finds the row or card within which the element is unique, then identifies that row. */
function* byItem<E extends object>(
  context: SearchContext<E>,
  element: E,
  positions: number,
): Generator<SearchResult, void> {
  const { tree } = context;
  const chain = selfAndAncestors(tree, element);
  const own = context.parts(element).find(isStableNonClass);
  if (!own) return;
  const level = widestScope(tree, chain, own);
  const item = chain[level];
  const parent = chain[level + 1];
  if (!item || !parent) return;
  const inside = level > 0 ? ` ${own.css}` : "";

  const named = byContent(context, item, element);
  if (named) yield { ...named, selector: named.selector + inside, parts: [own, ...named.parts] };

  const [above] = search(context, parent, positions - 1);
  if (!above) return;
  const selector = `${above.selector} > ${nthOfType(tree, item)}${inside}`;
  yield { selector, parts: [own, ...above.parts], strategy: "position" };
}

/** The level of the highest ancestor within which only the element matches `part`, or 0. */
function widestScope<E>(tree: Tree<E>, chain: E[], part: Part): number {
  const isUniqueAt = (level: number) =>
    tree.first(part, chain[level]) === chain[0] && tree.find(part, chain[level], 2).length === 1;
  let [low, high] = [0, chain.length];
  // Near ancestors are small and quick to search, so start with them, then bisect.
  while (high - low > 1) {
    const level = low < 4 ? low + 1 : (low + high) >> 1;
    if (isUniqueAt(level)) low = level;
    else high = level;
  }
  return low;
}

/** The nth-child path from the nearest stable ancestor, or else from the root. */
function anchoredPath<E extends object>(
  context: SearchContext<E>,
  element: E,
  ancestors: AncestorSearch<E>,
): SearchResult {
  const { tree } = context;
  const anchor = ancestors.anchor(isStable);
  if (!anchor) return { selector: fullPath(tree, element), parts: [], strategy: "path" };
  const steps = selfAndAncestors(tree, element).slice(0, anchor.level).reverse();
  const selector = [anchor.part.css, ...steps.map((step) => nthChild(tree, step))].join(" > ");
  return { selector, parts: [anchor.part], strategy: "path" };
}
