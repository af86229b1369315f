import { read } from "../../selector/live-tree.ts";

/** An element and this many levels around it count as "nearby". */
const NEARBY_LEVELS = 3;

/** `Node.contains`, safe on a form with a field named "contains". */
export function contains(outer: Node, inner: Node): boolean {
  return Node.prototype.contains.call(outer, inner);
}

/** Crosses shadow roots. */
export function* selfAndAncestors(element: Element): Generator<Element> {
  for (let node: Node | null = element; node; ) {
    if (node instanceof Element) yield node;
    node = node instanceof ShadowRoot ? node.host : read(node, "parentNode");
  }
}

export function isPageContainer(element: Element): boolean {
  return /^(html|body|main)$/.test(read(element, "localName"));
}

/** The element and its nearest ancestors, except those that hold the whole page. */
export function nearby(element: Element): Element[] {
  const nearest = [...selfAndAncestors(element)].slice(0, NEARBY_LEVELS);
  return nearest.filter((one) => !isPageContainer(one));
}
