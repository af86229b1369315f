import { type Part, rank } from "../parts/part.ts";
import { selfAndAncestors, type Tree } from "../tree.ts";
import type { SearchContext } from "./context.ts";
import type { SearchResult } from "./result.ts";

/** How many of a row's descendants are checked for one that identifies it. */
const MAX_DESCENDANTS = 16;
const MAX_MARKERS = 3;
const MAX_MARKER_LENGTH = 80;
const IDENTIFYING = new Set(["test-id", "id", "name", "binding", "href", "aria", "attribute"]);

const isClass = (name: string) => name === "class";

/** Identifies a row or a card by a unique descendant: `li:has(a[href="/shop/kite"])`. */
export function byContent<E extends object>(
  context: SearchContext<E>,
  item: E,
  except: E,
): SearchResult | undefined {
  const { tree } = context;
  const markers: { element: E; part: Part }[] = [];
  for (const element of firstDescendants(tree, item)) {
    // Skip the many elements that have only a class, which identifies nothing.
    if (element === except || tree.attributeNames(element).every(isClass)) continue;
    const part = context.parts(element)[0];
    if (!part || part.numbered || part.css.length > MAX_MARKER_LENGTH) continue;
    if (IDENTIFYING.has(part.kind)) markers.push({ element, part });
  }

  markers.sort((a, b) => rank(a.part) - rank(b.part));
  for (const marker of markers.slice(0, MAX_MARKERS)) {
    if (!context.isUnique(marker.element, marker.part)) continue;
    // Only the marker's ancestors match `:has(marker)`, so only they must be ruled out.
    const others = selfAndAncestors(tree, marker.element).filter(
      (next, level) => level > 0 && next !== item,
    );
    const own = context
      .parts(item)
      .filter((part) => !part.numbered && !["div", "span", "tbody"].includes(part.css))
      .sort((a, b) => a.css.length - b.css.length)
      .find((part) => !others.some((other) => tree.matches(other, part)));
    if (!own) continue;
    return {
      selector: `${own.css}:has(${marker.part.css})`,
      parts: [own, marker.part],
      strategy: "content",
    };
  }
  return undefined;
}

/** Breadth first, because what identifies a row is rarely deep inside it. */
function firstDescendants<E>(tree: Tree<E>, top: E): E[] {
  const found = [top];
  for (const parent of found) {
    for (let child = tree.firstChild(parent); child; child = tree.next(child)) {
      if (found.push(child) > MAX_DESCENDANTS) return found.slice(1);
    }
  }
  return found.slice(1);
}
