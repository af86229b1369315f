import type { Found } from "./found.ts";
import { type Clue, narrow, writeClues } from "./narrow.ts";
import { type Part, rank } from "./parts/part.ts";
import { MAX_RIVALS, type Survey } from "./survey.ts";
import { lineage } from "./tree.ts";

/** Which facts a selector may rest on. */
export type Allowed = (part: Part) => boolean;

/** Of a very deep element's ancestors, this many are read at each end. */
const MAX_ANCESTORS = 12;
/** Wrappers come and go, and Floki has no `tbody` where the source left it out. */
const MEANINGLESS = new Set(["div", "span", "tbody", "*"]);

/** The element's ancestors, as what tells it from others like it. */
export class Surroundings<E extends object> {
  readonly #survey: Survey<E>;
  readonly #element: E;
  /** Nearest first. */
  readonly #ancestors: { level: number; element: E }[] = [];

  constructor(survey: Survey<E>, element: E) {
    this.#survey = survey;
    this.#element = element;
    const line = lineage(survey.tree, element);
    line.forEach((next, level) => {
      const isNearAnEnd = Math.min(level, line.length - level) <= MAX_ANCESTORS;
      if (level > 0 && (isNearAnEnd || survey.tree.attribute(next, "id"))) {
        this.#ancestors.push({ level, element: next });
      }
    });
  }

  /** The nearest ancestor that one fact tells from all other elements. */
  anchor(allowed: Allowed): (Clue & { element: E }) | undefined {
    const survey = this.#survey;
    for (const { level, element } of this.#ancestors) {
      const part = survey
        .parts(element)
        .find((next) => next.kind !== "tag" && allowed(next) && survey.isUnique(element, next));
      if (part) return { part, level, element };
    }
    return undefined;
  }

  /** Adds to one of the element's facts whatever rules out the others that share it. */
  complete(part: Part, allowed: Allowed): Found | undefined {
    const survey = this.#survey;
    const clues: Clue[] = [{ part, level: 0 }];
    // A bare tag is unique only by luck, so it gets an anchor where there is one.
    let matches = part.kind === "tag" ? undefined : survey.matches(part);
    let limit = Number.POSITIVE_INFINITY;
    if (!matches || matches.length > MAX_RIVALS) {
      const anchor = this.anchor(allowed);
      matches = survey.matches(part, anchor?.element);
      if (anchor) {
        clues.push(anchor);
        limit = anchor.level;
      }
    }
    if (!matches || matches.length > MAX_RIVALS) return undefined;

    if (matches.length > 1) {
      const all = Array.from(matches);
      const index = all.indexOf(this.#element);
      const rivals = [...all.slice(0, index).reverse(), ...all.slice(index + 1)];
      const more = narrow(survey.tree, rivals, this.#clues(limit, allowed));
      if (!more) return undefined;
      clues.push(...more);
    }
    const route = clues.some(({ level }) => level > 0) ? "anchored" : "direct";
    return { selector: writeClues(clues), parts: clues.map((clue) => clue.part), route };
  }

  /** Facts about the element and its ancestors below level `limit`, sturdiest first. */
  #clues(limit: number, allowed: Allowed): Clue[] {
    const survey = this.#survey;
    const clues: Clue[] = [];
    const direct: Clue[] = [];
    for (const part of survey.parts(this.#element)) {
      if (allowed(part) && !survey.isKnownUnique(part)) clues.push({ part, level: 0 });
    }
    for (const { level, element } of this.#ancestors) {
      if (level > limit) break;
      for (const part of survey.parts(element)) {
        if (!allowed(part) || MEANINGLESS.has(part.css)) continue;
        if (level < limit) clues.push({ part, level });
        if (level === 1) direct.push({ part, level, direct: true });
      }
    }
    return clues.sort((a, b) => rank(a.part) - rank(b.part)).concat(direct);
  }
}
