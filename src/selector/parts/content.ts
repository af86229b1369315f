import type { Found } from "../found.ts";
import type { Survey } from "../survey.ts";
import { lineage, type Tree } from "../tree.ts";
import { type Part, rank } from "./part.ts";

/** How many of an item's descendants are read in search of one that names it. */
const MAX_DESCENDANTS = 16;
const MAX_MARKERS = 3;
const MAX_MARKER_LENGTH = 80;
const NAMING = new Set(["test-id", "id", "name", "binding", "href", "aria", "attribute"]);

const isClass = (name: string) => name === "class";

/** Knows a row or a card by something unique that it holds: `li:has(a[href="/shop/kite"])`. */
export function byContent<E extends object>(
  survey: Survey<E>,
  item: E,
  except: E,
): Found | undefined {
  const { tree } = survey;
  const markers: { element: E; part: Part }[] = [];
  for (const element of firstDescendants(tree, item)) {
    // Most have a class at most, which names nothing, so they are not worth describing.
    if (element === except || tree.attributeNames(element).every(isClass)) continue;
    const part = survey.parts(element)[0];
    if (!part || part.numbered || part.css.length > MAX_MARKER_LENGTH) continue;
    if (NAMING.has(part.kind)) markers.push({ element, part });
  }

  markers.sort((a, b) => rank(a.part) - rank(b.part));
  for (const marker of markers.slice(0, MAX_MARKERS)) {
    if (!survey.isUnique(marker.element, marker.part)) continue;
    // Whatever has the marker is one of its ancestors, so only those need ruling out.
    const others = lineage(tree, marker.element).filter(
      (next, level) => level > 0 && next !== item,
    );
    const own = survey
      .parts(item)
      .filter((part) => !part.numbered && !["div", "span", "tbody"].includes(part.css))
      .sort((a, b) => a.css.length - b.css.length)
      .find((part) => !others.some((other) => tree.matches(other, part)));
    if (!own) continue;
    return {
      selector: `${own.css}:has(${marker.part.css})`,
      parts: [own, marker.part],
      route: "content",
    };
  }
  return undefined;
}

/** Breadth first, since what names an item is seldom deep in it. */
function firstDescendants<E>(tree: Tree<E>, top: E): E[] {
  const found = [top];
  for (const parent of found) {
    for (let child = tree.firstChild(parent); child; child = tree.next(child)) {
      if (found.push(child) > MAX_DESCENDANTS) return found.slice(1);
    }
  }
  return found.slice(1);
}
