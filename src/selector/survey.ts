import { describe, TEST_ID_ATTRIBUTES } from "./parts/describe.ts";
import type { Part } from "./parts/part.ts";
import type { Tree } from "./tree.ts";

export interface SelectorOptions {
  /** The attributes that hold test ids, best first. Replaces the default list. */
  testIdAttributes?: readonly string[];
}

/** One search may visit this many elements. Work is counted, not timed, so results repeat. */
const VISITS = 300_000;
const MIN_QUERIES = 5;
const MAX_QUERIES = 60;

/** Look-alikes are told apart one by one, so only when they are few. */
export const MAX_RIVALS = 24;

/** Pages repeat themselves, so parts are kept by the markup that they describe. */
const described = new Map<string, Part[]>();
const MAX_DESCRIBED = 5000;
const MAX_MARKUP = 2000;

/**
 * What one search has learnt about a tree. The next starts afresh, since the tree may change, and
 * not even a MutationObserver hears of every change: Chromium keeps quiet about SVG's `baseVal`.
 */
export class Survey<E extends object> {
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
    const known = described.get(markup);
    if (known) return known;
    const parts = describe(name, attributes, this.#testIds);
    if (described.size === MAX_DESCRIBED) described.clear();
    if (markup.length <= MAX_MARKUP) described.set(markup, parts);
    return parts;
  }

  /** Counts one query against the budget. False once that is used up. */
  #spend(): boolean {
    if (++this.#queries <= MIN_QUERIES) return true;
    this.#allowed ??= Math.min(MAX_QUERIES, VISITS / this.tree.size());
    return this.#queries <= this.#allowed;
  }

  /** The part's matches, or over MAX_RIVALS of them. Undefined if the budget forbids asking. */
  matches(part: Part, scope?: E): ArrayLike<E> | undefined {
    const answers = scope ? (this.#scoped.get(scope) ?? new Map()) : this.#matches;
    if (scope) this.#scoped.set(scope, answers);
    const known = answers.get(part.css);
    if (known) return known;
    // Ids and test ids are the best anchors, and browsers index the former.
    const isFree = part.kind === "id" || part.kind === "test-id";
    if (!(isFree && answers.size < MAX_QUERIES) && !this.#spend()) return undefined;
    const found = this.tree.find(part, scope, MAX_RIVALS + 1);
    // A search that stopped early cost next to nothing.
    if (!isFree && found.length === MAX_RIVALS + 1) this.#queries--;
    answers.set(part.css, found);
    return found;
  }

  /** Such a part is a selector in itself, so adding it to another gives nothing new. */
  isKnownUnique(part: Part): boolean {
    return this.#matches.get(part.css)?.length === 1;
  }

  /** Whether the element alone matches in the whole tree. */
  isUnique(element: E, part: Part): boolean {
    if (part.kind !== "id" && !this.#matches.has(part.css)) {
      // Most parts that are not unique have an earlier match, which is quick to find.
      if (!this.#firsts.has(part.css)) this.#firsts.set(part.css, this.tree.first(part));
      if (this.#firsts.get(part.css) !== element) return false;
    }
    return this.matches(part)?.length === 1;
  }
}

export function isAttributeName(name: unknown): boolean {
  return typeof name === "string" && /^[^\s"'>/=]+$/.test(name);
}
