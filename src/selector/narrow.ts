import { joinParts, type Part } from "./parts/part.ts";
import type { Tree } from "./tree.ts";

/** A fact about the element (level 0) or about its ancestor that many levels up. */
export interface Clue {
  part: Part;
  level: number;
  /** Said of the parent, with `>`. */
  direct?: boolean;
}

const MAX_CLUES = 3;

/**
 * The fewest of `clues`, earliest first, that no rival fits. Undefined if a few are not enough.
 * It is quickest when the first rival is the one most like the element.
 */
export function narrow<E>(tree: Tree<E>, rivals: E[], clues: Clue[]): Clue[] | undefined {
  const fits = (rival: E, { part, level, direct }: Clue) => {
    if (level === 0) return tree.matches(rival, part);
    if (!direct) return tree.isInside(rival, part);
    const parent = tree.parent(rival);
    return !!parent && tree.matches(parent, part);
  };

  if (clues.every((clue) => fits(rivals[0] as E, clue))) return undefined;

  const chosen: Clue[] = [];
  let left = rivals;
  let useful = clues;
  while (chosen.length < MAX_CLUES) {
    const enough = useful.find((clue) => !left.some((rival) => fits(rival, clue)));
    if (enough) return [...chosen, enough];
    if (left.length === 1) return undefined;

    const outcomes = useful
      .map((clue) => ({ clue, rest: left.filter((rival) => fits(rival, clue)) }))
      .filter(({ rest }) => rest.length < left.length);
    const [best] = outcomes.toSorted((a, b) => a.rest.length - b.rest.length);
    if (!best) return undefined;
    chosen.push(best.clue);
    left = best.rest;
    useful = outcomes.map(({ clue }) => clue).filter((clue) => clue !== best.clue);
  }
  return undefined;
}

/** Writes clues as one selector, outermost first. */
export function writeClues(clues: Clue[]): string {
  const levels = new Map<number, Clue>();
  for (const clue of clues.toSorted((a, b) => b.level - a.level)) {
    const same = levels.get(clue.level);
    const part = same ? joinParts(same.part, clue.part) : clue.part;
    levels.set(clue.level, { ...clue, part, direct: clue.direct || same?.direct });
  }
  return [...levels.values()].map(({ part, direct }) => part.css + (direct ? " >" : "")).join(" ");
}
