import type { Found } from "./found.ts";
import { byContent } from "./parts/content.ts";
import type { Part } from "./parts/part.ts";
import { fullPath, nthChild, nthOfType } from "./path.ts";
import { type Allowed, Surroundings } from "./surroundings.ts";
import type { Survey } from "./survey.ts";
import { lineage, type Tree } from "./tree.ts";

/** How many times a position may hang from another before a plain path reads better. */
const MAX_POSITIONS = 3;

const isLasting: Allowed = (part) => !part.numbered;
const isUnstyled: Allowed = (part) => !part.numbered && part.kind !== "class";
const isTagged = (part: Part) => part.kind !== "tag";

/** Rounds of the search, sturdiest first: the element's own facts to try, and what may join them. */
const ROUNDS: { own: Allowed; allowed: Allowed }[] = [
  { own: isTagged, allowed: isUnstyled },
  { own: isTagged, allowed: isLasting },
  { own: (part) => part.numbered, allowed: () => true },
  { own: (part) => part.kind === "tag", allowed: isLasting },
];

/** Selectors for the element, sturdiest first. Each is only worked out when it is asked for. */
export function* search<E extends object>(
  survey: Survey<E>,
  element: E,
  positions = MAX_POSITIONS,
): Generator<Found, void> {
  const parts = survey.parts(element);
  const done = new Set<Part>();
  let around: Surroundings<E> | undefined;
  for (const { own, allowed } of ROUNDS) {
    const untried = parts.filter((part) => own(part) && allowed(part) && !done.has(part));
    if (untried.length === 0) continue;
    for (const part of untried) {
      if (!isTagged(part) || survey.matches(part)?.length !== 1) continue;
      done.add(part);
      yield { selector: part.css, parts: [part], route: "direct" };
    }
    for (const part of untried) {
      around ??= new Surroundings(survey, element);
      const found = done.has(part) ? undefined : around.complete(part, allowed);
      if (!found) continue;
      done.add(part);
      yield found;
    }
  }
  if (positions > 0) yield* byItem(survey, element, positions);
  yield anchoredPath(survey, element, around ?? new Surroundings(survey, element));
}

/** Finds the row or card in which the element is alone, then tells that from the other rows. */
function* byItem<E extends object>(
  survey: Survey<E>,
  element: E,
  positions: number,
): Generator<Found, void> {
  const { tree } = survey;
  const line = lineage(tree, element);
  const own = survey.parts(element).find(isUnstyled);
  if (!own) return;
  const level = widestScope(tree, line, own);
  const item = line[level];
  const parent = line[level + 1];
  if (!item || !parent) return;
  const inside = level > 0 ? ` ${own.css}` : "";

  const named = byContent(survey, item, element);
  if (named) yield { ...named, selector: named.selector + inside, parts: [own, ...named.parts] };

  const [above] = search(survey, parent, positions - 1);
  if (!above) return;
  const selector = `${above.selector} > ${nthOfType(tree, item)}${inside}`;
  yield { selector, parts: [own, ...above.parts], route: "position" };
}

/** The level of the highest ancestor in which only the element matches; 0 if there is none. */
function widestScope<E>(tree: Tree<E>, line: E[], part: Part): number {
  const isAlone = (level: number) =>
    tree.first(part, line[level]) === line[0] && tree.find(part, line[level], 2).length === 1;
  let [low, high] = [0, line.length];
  // Near ancestors are small and quick to search, so start with them, then bisect.
  while (high - low > 1) {
    const level = low < 4 ? low + 1 : (low + high) >> 1;
    if (isAlone(level)) low = level;
    else high = level;
  }
  return low;
}

/** Every step from the nearest stable ancestor, or else from the top. */
function anchoredPath<E extends object>(
  survey: Survey<E>,
  element: E,
  around: Surroundings<E>,
): Found {
  const { tree } = survey;
  const anchor = around.anchor(isLasting);
  if (!anchor) return { selector: fullPath(tree, element), parts: [], route: "path" };
  const steps = lineage(tree, element).slice(0, anchor.level).reverse();
  const selector = [anchor.part.css, ...steps.map((step) => nthChild(tree, step))].join(" > ");
  return { selector, parts: [anchor.part], route: "path" };
}
