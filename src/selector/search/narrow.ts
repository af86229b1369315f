import { joinParts, type Part } from "../parts/part.ts";
import type { Tree } from "../tree.ts";

/** A part that the element (level 0) must match, or its ancestor that many levels up. */
export interface Constraint {
  part: Part;
  level: number;
  /** It applies to the parent, and is written with `>`. */
  direct?: boolean;
}

const MAX_CONSTRAINTS = 3;

/**
 * Picks the fewest `constraints` that rule out all `otherMatches`, preferring earlier ones.
 * Undefined if it would take too many. Put the match most like the element first, for speed.
 */
export function narrow<E>(
  tree: Tree<E>,
  otherMatches: E[],
  constraints: Constraint[],
): Constraint[] | undefined {
  const isMatch = (other: E, { part, level, direct }: Constraint) => {
    if (level === 0) return tree.matches(other, part);
    if (!direct) return tree.isInside(other, part);
    const parent = tree.parent(other);
    return !!parent && tree.matches(parent, part);
  };

  if (constraints.every((constraint) => isMatch(otherMatches[0] as E, constraint)))
    return undefined;

  const chosen: Constraint[] = [];
  let left = otherMatches;
  let useful = constraints;
  while (chosen.length < MAX_CONSTRAINTS) {
    const enough = useful.find((constraint) => !left.some((other) => isMatch(other, constraint)));
    if (enough) return [...chosen, enough];
    if (left.length === 1) return undefined;

    const outcomes = useful
      .map((constraint) => ({
        constraint,
        rest: left.filter((other) => isMatch(other, constraint)),
      }))
      .filter(({ rest }) => rest.length < left.length);
    const [best] = outcomes.toSorted((a, b) => a.rest.length - b.rest.length);
    if (!best) return undefined;
    chosen.push(best.constraint);
    left = best.rest;
    useful = outcomes
      .map(({ constraint }) => constraint)
      .filter((constraint) => constraint !== best.constraint);
  }
  return undefined;
}

/** Joins constraints into one selector, outermost first. */
export function toSelector(constraints: Constraint[]): string {
  const levels = new Map<number, Constraint>();
  for (const constraint of constraints.toSorted((a, b) => b.level - a.level)) {
    const same = levels.get(constraint.level);
    const part = same ? joinParts(same.part, constraint.part) : constraint.part;
    levels.set(constraint.level, {
      ...constraint,
      part,
      direct: constraint.direct || same?.direct,
    });
  }
  return [...levels.values()].map(({ part, direct }) => part.css + (direct ? " >" : "")).join(" ");
}
