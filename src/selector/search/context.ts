import { isAttributeName, type SelectorOptions } from "../options.ts";
import { describe, TEST_ID_ATTRIBUTES } from "../parts/describe.ts";
import type { Part } from "../parts/part.ts";
import type { Tree } from "../tree.ts";

/**
 * One search may visit this many elements. Counting work instead of time keeps results repeatable.
 */
const MAX_VISITS = 300_000;
const MIN_QUERIES = 5;
const MAX_QUERIES = 60;

/** Other matches are ruled out one by one, so give up on a part that has more than this. */
export const MAX_OTHER_MATCHES = 24;

/** Pages repeat their markup, so an element's parts are cached by its tag and attributes. */
const partsByMarkup = new Map<string, Part[]>();
const MAX_CACHED = 5000;
const MAX_MARKUP = 2000;

/**
 * The query cache and budget of one search. It cannot be reused, because the tree may change and a
 * MutationObserver misses some changes, such as to SVG's `baseVal` in Chromium.
 */
export class SearchContext<E extends object> {
  readonly tree: Tree<E>;
  readonly #testIds: readonly string[];
  readonly #testIdKey: string;
  readonly #parts = new Map<E, Part[]>();
  readonly #matches = new Map<string, ArrayLike<E>>();
  readonly #scoped = new Map<E, Map<string, ArrayLike<E>>>();
  readonly #firsts = new Map<string, E | undefined>();
  #queries = 0;
  #allowed: number | undefined;

  constructor(tree: Tree<E>, { testIdAttributes: names }: SelectorOptions) {
    if (names !== undefined && !(Array.isArray(names) && names.every(isAttributeName))) {
      throw new TypeError('testIdAttributes must be a list of names, such as ["data-testid"].');
    }
    this.tree = tree;
    this.#testIds = names?.map((name) => name.toLowerCase()) ?? TEST_ID_ATTRIBUTES;
    this.#testIdKey = names ? JSON.stringify(names) : "";
  }

  parts(element: E): Part[] {
    let parts = this.#parts.get(element);
    if (!parts) {
      parts = this.#describe(element);
      this.#parts.set(element, parts);
    }
    return parts;
  }

  #describe(element: E): Part[] {
    const name = this.tree.name(element);
    const attributes = new Map<string, string>();
    let markup = `${this.#testIdKey} ${name}`;
    for (const key of this.tree.attributeNames(element)) {
      const value = this.tree.attribute(element, key);
      if (value === undefined) continue;
      attributes.set(key, value);
      markup += ` ${key} ${value.length} ${value}`;
    }
    const known = partsByMarkup.get(markup);
    if (known) return known;
    const parts = describe(name, attributes, this.#testIds);
    if (partsByMarkup.size === MAX_CACHED) partsByMarkup.clear();
    if (markup.length <= MAX_MARKUP) partsByMarkup.set(markup, parts);
    return parts;
  }

  /** Counts one query against the budget. False once that is used up. */
  #spend(): boolean {
    if (++this.#queries <= MIN_QUERIES) return true;
    this.#allowed ??= Math.min(MAX_QUERIES, MAX_VISITS / this.tree.size());
    return this.#queries <= this.#allowed;
  }

  /** The part's matches, possibly cut off past `MAX_OTHER_MATCHES`. Undefined if over budget. */
  matches(part: Part, scope?: E): ArrayLike<E> | undefined {
    const answers = scope ? (this.#scoped.get(scope) ?? new Map()) : this.#matches;
    if (scope) this.#scoped.set(scope, answers);
    const known = answers.get(part.css);
    if (known) return known;
    // These do not count against the budget: they are the best anchors, and browsers index ids.
    const isFree = part.kind === "id" || part.kind === "test-id";
    if (!(isFree && answers.size < MAX_QUERIES) && !this.#spend()) return undefined;
    const found = this.tree.find(part, scope, MAX_OTHER_MATCHES + 1);
    // Refund the query: a search that stopped early is cheap.
    if (!isFree && found.length === MAX_OTHER_MATCHES + 1) this.#queries--;
    answers.set(part.css, found);
    return found;
  }

  /** Whether the part is known to be unique. There is no point in combining it with another. */
  isKnownUnique(part: Part): boolean {
    return this.#matches.get(part.css)?.length === 1;
  }

  /** Whether only this element matches the part in the whole tree. */
  isUnique(element: E, part: Part): boolean {
    if (part.kind !== "id" && !this.#matches.has(part.css)) {
      // Most parts that are not unique have an earlier match, which is quick to find.
      if (!this.#firsts.has(part.css)) this.#firsts.set(part.css, this.tree.first(part));
      if (this.#firsts.get(part.css) !== element) return false;
    }
    return this.matches(part)?.length === 1;
  }
}
