import { describe, TEST_ID_ATTRIBUTES } from "./describe.ts";
import type { Part } from "./part.ts";
import type { Tree } from "./tree.ts";

export interface SelectorOptions {
  /** The attributes that hold test ids, best first. Replaces the default list. */
  testIdAttributes?: readonly string[];
}

/** One search may visit this many elements. Work is counted, not timed, so results repeat. */
const VISITS = 400_000;
const MIN_QUERIES = 6;
const MAX_QUERIES = 60;

/** What one search has learnt about a tree. Nothing outlives it, since the tree may change. */
export class Survey<E> {
  readonly tree: Tree<E>;
  readonly #testIds: readonly string[];
  readonly #parts = new Map<E, Part[]>();
  readonly #matches = new Map<string, ArrayLike<E>>();
  #queries = 0;
  #allowed: number | undefined;

  constructor(tree: Tree<E>, { testIdAttributes = TEST_ID_ATTRIBUTES }: SelectorOptions) {
    if (!Array.isArray(testIdAttributes) || testIdAttributes.some((n) => typeof n !== "string")) {
      throw new TypeError('testIdAttributes must be a list of names, such as ["data-testid"].');
    }
    this.tree = tree;
    this.#testIds = testIdAttributes.map((name) => name.toLowerCase());
  }

  parts(element: E): Part[] {
    const parts = this.#parts.get(element) ?? describe(this.tree, element, this.#testIds);
    this.#parts.set(element, parts);
    return parts;
  }

  /** Counts one query against the budget. False once that is used up. */
  spend(): boolean {
    if (++this.#queries <= MIN_QUERIES) return true;
    this.#allowed ??= Math.min(MAX_QUERIES, VISITS / this.tree.size());
    return this.#queries <= this.#allowed;
  }

  /** The part's matches in the whole tree. Undefined if the budget does not allow asking. */
  matches(part: Part): ArrayLike<E> | undefined {
    const known = this.#matches.get(part.css);
    if (known) return known;
    // Ids and test ids are the best anchors, and browsers index the former.
    const isFree =
      (part.kind === "id" || part.kind === "test-id") && this.#matches.size < MAX_QUERIES;
    if (!isFree && !this.spend()) return undefined;
    const found = this.tree.find(part);
    this.#matches.set(part.css, found);
    return found;
  }

  /** Such a part is a selector in itself, so adding it to another gives nothing new. */
  isKnownUnique(part: Part): boolean {
    return this.#matches.get(part.css)?.length === 1;
  }

  /** Whether the element alone matches in the whole tree. */
  isUnique(element: E, part: Part): boolean {
    // Most parts that are not unique have an earlier match, which is quick to find.
    if (!this.#matches.has(part.css) && this.tree.first(part) !== element) return false;
    return this.matches(part)?.length === 1;
  }
}
