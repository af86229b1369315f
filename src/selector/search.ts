import { type Clue, narrow, writeClues } from "./narrow.ts";
import { type Part, rank, typeSelector } from "./part.ts";
import { fullPath, nthChild } from "./path.ts";
import type { Survey } from "./survey.ts";
import { lineage, type Tree } from "./tree.ts";

/** A selector that matches one element alone, and what it is made of. */
export interface Found {
  selector: string;
  /** The facts that it rests on. Unless it is a path, the first is the element's own. */
  parts: Part[];
  /** How it reaches the element. */
  route: "direct" | "anchored" | "position" | "path";
}

/** Look-alikes are told apart one by one, so only when they are few. */
const MAX_RIVALS = 48;
/** Of a very deep element's ancestors, this many are read at each end. */
const MAX_ANCESTORS = 14;
/** How many times a position may hang from another position before a plain path reads better. */
const MAX_POSITIONS = 4;

/** Selectors for the element, sturdiest first. Each is only worked out when it is asked for. */
export function* search<E>(survey: Survey<E>, element: E): Generator<Found, void> {
  yield* byFacts(survey, element);
  const placed = byPosition(survey, element, MAX_POSITIONS);
  if (placed) yield placed;
  yield anchoredPath(survey, element);
}

/** Selectors that count no siblings. Each tier is tried alone, then with its surroundings. */
function* byFacts<E>(survey: Survey<E>, element: E): Generator<Found, void> {
  const tiers: Part[][] = [[], [], [], []];
  for (const part of survey.parts(element)) tiers[tierOf(part)]?.push(part);
  for (const tier of tiers) {
    const shared: Part[] = [];
    for (const part of tier) {
      if (part.kind === "tag" || survey.matches(part)?.length !== 1) shared.push(part);
      else yield { selector: part.css, parts: [part], route: "direct" };
    }
    for (const part of shared) {
      const found = bySurroundings(survey, element, part);
      if (found) yield found;
    }
  }
}

function tierOf({ kind, numbered }: Part): number {
  if (kind === "tag") return 3;
  if (numbered) return 2;
  return kind === "landmark" || kind === "class" ? 1 : 0;
}

function bySurroundings<E>(survey: Survey<E>, element: E, part: Part): Found | undefined {
  const { tree } = survey;
  const clues: Clue[] = [{ part, level: 0 }];
  // A bare tag is unique only by luck, so it always gets an anchor.
  let matches = part.kind === "tag" ? undefined : survey.matches(part);
  let limit = Number.POSITIVE_INFINITY;
  if (!matches || matches.length > MAX_RIVALS) {
    const anchor = nearestAnchor(survey, element);
    if (!anchor || !survey.spend()) return undefined;
    matches = tree.find(part, anchor.element);
    if (matches.length > MAX_RIVALS) return undefined;
    clues.push(anchor);
    limit = anchor.level;
  }

  const rivals = Array.from(matches).filter((match) => match !== element);
  if (rivals.length > 0) {
    const more = narrow(tree, rivals, cluesAround(survey, element, limit));
    if (!more) return undefined;
    clues.push(...more);
  }
  const route = clues.some(({ level }) => level > 0) ? "anchored" : "direct";
  return { selector: writeClues(clues), parts: clues.map((clue) => clue.part), route };
}

/** The ancestors worth reading, nearest first, each with its level. */
function readableAncestors<E>(tree: Tree<E>, element: E): [number, E][] {
  const line = lineage(tree, element);
  const isNearAnEnd = (level: number) => Math.min(level, line.length - level) <= MAX_ANCESTORS;
  return [...line.entries()].filter(
    ([level, next]) => level > 0 && (isNearAnEnd(level) || tree.attribute(next, "id")),
  );
}

/** Facts about the element and its ancestors below level `limit`, sturdiest first. */
function cluesAround<E>(survey: Survey<E>, element: E, limit: number): Clue[] {
  const clues: Clue[] = survey
    .parts(element)
    .filter((part) => !part.numbered && !survey.isKnownUnique(part))
    .map((part) => ({ part, level: 0 }));
  const direct: Clue[] = [];
  for (const [level, ancestor] of readableAncestors(survey.tree, element)) {
    if (level > limit) break;
    for (const part of survey.parts(ancestor)) {
      // Wrappers come and go, and Floki has no `tbody` where the source left it out.
      if (part.numbered || /^(div|span|tbody|\*)$/.test(part.css)) continue;
      if (level < limit) clues.push({ part, level });
      if (level === 1) direct.push({ part, level, direct: true });
    }
  }
  return [...clues.sort((a, b) => rank(a.part) - rank(b.part)), ...direct];
}

/** The nearest ancestor that one lasting fact tells from all other elements. */
function nearestAnchor<E>(survey: Survey<E>, element: E): (Clue & { element: E }) | undefined {
  for (const [level, ancestor] of readableAncestors(survey.tree, element)) {
    const part = survey
      .parts(ancestor)
      .find((next) => next.kind !== "tag" && !next.numbered && survey.isUnique(ancestor, next));
    if (part) return { part, level, element: ancestor };
  }
  return undefined;
}

/** Counts siblings only where it must: `#products > tr:nth-of-type(2) a[href$="/edit"]`. */
function byPosition<E>(survey: Survey<E>, element: E, allowed: number): Found | undefined {
  const { tree } = survey;
  const line = lineage(tree, element);
  const parts = survey.parts(element);
  const own = parts.find((part) => !part.numbered);
  if (!own || allowed === 0) return undefined;

  const reach = widestScope(tree, line, own);
  const [item, parent] = line.slice(reach, reach + 2);
  if (!item || !parent) return undefined;
  const above =
    byFacts(survey, parent).next().value ??
    byPosition(survey, parent, allowed - 1) ??
    anchoredPath(survey, parent);
  const selector = `${above.selector} > ${nthOfType(tree, item)}${reach > 0 ? ` ${own.css}` : ""}`;
  return { selector, parts: [own, ...above.parts], route: "position" };
}

/** The level of the highest ancestor in which only the element matches; 0 if there is none. */
function widestScope<E>(tree: Tree<E>, line: E[], part: Part): number {
  const isAlone = (level: number) =>
    tree.first(part, line[level]) === line[0] && tree.find(part, line[level]).length === 1;
  let [low, high] = [0, line.length];
  // Near ancestors are small and quick to search, so start with them, then bisect.
  while (high - low > 1) {
    const level = low < 4 ? low + 1 : (low + high) >> 1;
    if (isAlone(level)) low = level;
    else high = level;
  }
  return low;
}

function nthOfType<E>(tree: Tree<E>, element: E): string {
  const name = tree.name(element);
  const tag = typeSelector(name);
  if (!tag) return nthChild(tree, element);
  let count = 1;
  for (let next = tree.previous(element); next; next = tree.previous(next)) {
    if (tree.name(next).toLowerCase() !== name) continue;
    // `:nth-of-type` counts each namespace apart, and a type selector matches them all.
    if (!tree.isSameType(next, element)) return nthChild(tree, element);
    count++;
  }
  let isLast = true;
  for (let next = tree.next(element); next; next = tree.next(next)) {
    if (tree.name(next).toLowerCase() !== name) continue;
    if (!tree.isSameType(next, element)) return nthChild(tree, element);
    isLast = false;
  }
  return count === 1 && isLast ? tag : `${tag}:nth-of-type(${count})`;
}

/** Every step from the nearest stable ancestor, or else from the top. */
function anchoredPath<E>(survey: Survey<E>, element: E): Found {
  const { tree } = survey;
  const anchor = nearestAnchor(survey, element);
  if (!anchor) return { selector: fullPath(tree, element), parts: [], route: "path" };
  const steps = lineage(tree, element).slice(0, anchor.level).reverse();
  const selector = [anchor.part.css, ...steps.map((step) => nthChild(tree, step))].join(" > ");
  return { selector, parts: [anchor.part], route: "path" };
}
