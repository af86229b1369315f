import { read } from "../../selector/live-tree.ts";

/** How far above an element a change may be and still be about it. */
const NEARBY_LEVELS = 3;

export function contains(outer: Node, inner: Node): boolean {
  return Node.prototype.contains.call(outer, inner);
}

/** The element and its ancestors, through shadow roots. */
export function* selfAndAncestors(element: Element): Generator<Element> {
  for (let node: Node | null = element; node; ) {
    if (node instanceof Element) yield node;
    node = node instanceof ShadowRoot ? node.host : read(node, "parentNode");
  }
}

/** The element and its nearest ancestors, short of those that hold the whole page. */
export function nearby(element: Element): Element[] {
  const line = [...selfAndAncestors(element)].slice(0, NEARBY_LEVELS);
  return line.filter((one) => !/^(html|body|main)$/.test(read(one, "localName")));
}
