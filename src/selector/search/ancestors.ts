import { type Part, rank } from "../parts/part.ts";
import { selfAndAncestors } from "../tree.ts";
import { MAX_OTHER_MATCHES, type SearchContext } from "./context.ts";
import { type Constraint, narrow, toSelector } from "./narrow.ts";
import type { SearchResult } from "./result.ts";

/** Decides which parts a selector may use. */
export type PartFilter = (part: Part) => boolean;

/**
 * For a deeply nested element, read only this many of the nearest and of the outermost ancestors.
 */
const MAX_ANCESTORS = 12;
/** Wrappers change often, and Floki has no `tbody` if the source left it out. */
const WRAPPERS = new Set(["div", "span", "tbody", "*"]);

/** Makes a selector unique by adding parts of the element's ancestors. */
export class AncestorSearch<E extends object> {
  readonly #context: SearchContext<E>;
  readonly #element: E;
  /** Nearest first. */
  readonly #ancestors: { level: number; element: E }[] = [];

  constructor(context: SearchContext<E>, element: E) {
    this.#context = context;
    this.#element = element;
    const chain = selfAndAncestors(context.tree, element);
    chain.forEach((next, level) => {
      const isNearAnEnd = Math.min(level, chain.length - level) <= MAX_ANCESTORS;
      if (level > 0 && (isNearAnEnd || context.tree.attribute(next, "id"))) {
        this.#ancestors.push({ level, element: next });
      }
    });
  }

  /** The nearest ancestor that has a part which is unique in the whole tree. */
  anchor(allowed: PartFilter): (Constraint & { element: E }) | undefined {
    const context = this.#context;
    for (const { level, element } of this.#ancestors) {
      const part = context
        .parts(element)
        .find((next) => next.kind !== "tag" && allowed(next) && context.isUnique(element, next));
      if (part) return { part, level, element };
    }
    return undefined;
  }

  /** Extends one of the element's parts until the selector matches no other element. */
  makeUnique(part: Part, allowed: PartFilter): SearchResult | undefined {
    const context = this.#context;
    const constraints: Constraint[] = [{ part, level: 0 }];
    // A bare tag is only unique by chance, so anchor it to an ancestor if possible.
    let matches = part.kind === "tag" ? undefined : context.matches(part);
    let limit = Number.POSITIVE_INFINITY;
    if (!matches || matches.length > MAX_OTHER_MATCHES) {
      const anchor = this.anchor(allowed);
      matches = context.matches(part, anchor?.element);
      if (anchor) {
        constraints.push(anchor);
        limit = anchor.level;
      }
    }
    if (!matches || matches.length > MAX_OTHER_MATCHES) return undefined;

    if (matches.length > 1) {
      const all = Array.from(matches);
      const index = all.indexOf(this.#element);
      const otherMatches = [...all.slice(0, index).reverse(), ...all.slice(index + 1)];
      const more = narrow(context.tree, otherMatches, this.#constraints(limit, allowed));
      if (!more) return undefined;
      constraints.push(...more);
    }
    const strategy = constraints.some(({ level }) => level > 0) ? "anchored" : "direct";
    return {
      selector: toSelector(constraints),
      parts: constraints.map((constraint) => constraint.part),
      strategy,
    };
  }

  /** The parts of the element and of its ancestors below level `limit`, most stable first. */
  #constraints(limit: number, allowed: PartFilter): Constraint[] {
    const context = this.#context;
    const constraints: Constraint[] = [];
    const direct: Constraint[] = [];
    for (const part of context.parts(this.#element)) {
      if (allowed(part) && !context.isKnownUnique(part)) constraints.push({ part, level: 0 });
    }
    for (const { level, element } of this.#ancestors) {
      if (level > limit) break;
      for (const part of context.parts(element)) {
        if (!allowed(part) || WRAPPERS.has(part.css)) continue;
        if (level < limit) constraints.push({ part, level });
        if (level === 1) direct.push({ part, level, direct: true });
      }
    }
    return constraints.sort((a, b) => rank(a.part) - rank(b.part)).concat(direct);
  }
}
