import {
  type AnyNode,
  ancestors,
  childElements,
  descendants,
  type Element,
  elementsIn,
  parentElement,
  rootOf,
} from "../tree.ts";

// A node set's tree never changes, so positions are cached.
const siblingPositions = new WeakMap<Element, number>();
const documentPositions = new WeakMap<AnyNode, Map<AnyNode, number>>();
const nestedSteps = new WeakMap<AnyNode, Set<string>>();

/** The element's position among its sibling elements, from 1. */
export function nthChild(element: Element): number {
  if (element.parent && !siblingPositions.has(element)) {
    for (const [i, sibling] of childElements(element.parent).entries())
      siblingPositions.set(sibling, i + 1);
  }
  return siblingPositions.get(element) ?? 1;
}

/** A selector that matches only this element. */
export function cssPath(element: Element): string {
  const [top, ...rest] = [element, ...ancestors(element)].reverse() as [Element, ...Element[]];
  const below = rest.map((next) => ` > ${pathStep(next)}`).join("");
  if (top.name === "html") return `html${below}`;
  // A fragment has no single root, so without `:root` the path could also match deeper down.
  const root = rootOf(top);
  const inner =
    nestedSteps.get(root) ?? new Set(elementsIn(root, (e) => !!parentElement(e)).map(pathStep));
  nestedSteps.set(root, inner);
  return `${pathStep(top)}${inner.has(pathStep(top)) ? ":root" : ""}${below}`;
}

function pathStep(element: Element): string {
  return `${element.name.replace(/[^\w\x80-\uffff-]/g, "\\$&")}:nth-child(${nthChild(element)})`;
}

/** Removes duplicates and sorts. All nodes must be in one tree. */
export function inDocumentOrder(nodes: AnyNode[]): AnyNode[] {
  const unique = [...new Set(nodes)];
  if (!unique[0] || unique.length === 1) return unique;
  const root = rootOf(unique[0]);
  const positions =
    documentPositions.get(root) ?? new Map(Array.from(descendants(root), (node, i) => [node, i]));
  documentPositions.set(root, positions);
  return unique.sort((a, b) => (positions.get(a) ?? 0) - (positions.get(b) ?? 0));
}
