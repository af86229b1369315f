import type { Part } from "./parts/part.ts";

/** What the search needs from a tree of elements `E`, whether live or parsed. */
export interface Tree<E> {
  kind: "document" | "shadow" | "fragment";
  parent(element: E): E | null | undefined;
  firstChild(element: E): E | null | undefined;
  previous(element: E): E | null | undefined;
  next(element: E): E | null | undefined;
  name(element: E): string;
  namespace(element: E): string | null | undefined;
  attribute(element: E, name: string): string | undefined;
  attributeNames(element: E): string[];
  /** How many elements it has. */
  size(): number;
  /** The matches below `scope`, or in the whole tree, in document order. May stop at `enough`. */
  find(part: Part, scope?: E, enough?: number): ArrayLike<E>;
  /** The first match below `scope`, or in the whole tree. */
  first(part: Part, scope?: E): E | undefined;
  matches(element: E, part: Part): boolean;
  /** Whether one of the element's ancestors matches. */
  isInside(element: E, part: Part): boolean;
}

/** The element, then its ancestors, nearest first. */
export function selfAndAncestors<E>(tree: Tree<E>, element: E): E[] {
  const found: E[] = [];
  for (let next: E | null | undefined = element; next; next = tree.parent(next)) found.push(next);
  return found;
}
