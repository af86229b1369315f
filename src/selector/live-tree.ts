import type { Tree } from "./tree.ts";

const ELEMENT = 1;
const DOCUMENT = 9;

/**
 * Reads a DOM property through the node's prototype. A form's fields and a document's named images
 * shadow properties such as `parentNode`, and no global is used, so any frame's nodes will do.
 */
export function read<N extends Node, K extends keyof N>(node: N, key: K): N[K] {
  return Reflect.get(Object.getPrototypeOf(node), key, node);
}

export function rootOf(element: Element): ParentNode {
  return read(element, "getRootNode").call(element) as ParentNode;
}

export function queryAll(scope: ParentNode, selector: string): NodeListOf<Element> {
  return read(scope, "querySelectorAll").call(scope, selector);
}

function matches(element: Element, selector: string): boolean {
  return read(element, "matches").call(element, selector);
}

/** The document, shadow root or detached tree that holds `member`. */
export function liveTree(member: Element): Tree<Element> {
  if (typeof member !== "object" || !member || read(member, "nodeType") !== ELEMENT) {
    throw new TypeError(`Expected a DOM element, but got ${String(member)}.`);
  }
  const root = rootOf(member);
  const type = read(root, "nodeType");
  // The top of a detached tree is an element, which its own queries leave out.
  const top = type === ELEMENT ? (root as Element) : undefined;
  const isShadow = !top && "host" in root;
  const parent = (element: Element) => read(element, "parentElement") ?? undefined;
  return {
    kind: type === DOCUMENT ? "document" : isShadow ? "shadow" : "fragment",
    parent,
    previous: (element) => read(element, "previousElementSibling") ?? undefined,
    next: (element) => read(element, "nextElementSibling") ?? undefined,
    name: (element) => read(element, "localName"),
    isSameType: (one, other) =>
      read(one, "localName") === read(other, "localName") &&
      read(one, "namespaceURI") === read(other, "namespaceURI"),
    attribute: (element, name) =>
      read(element, "getAttributeNS").call(element, null, name) ?? undefined,
    attributeNames: (element) => read(element, "getAttributeNames").call(element),
    size: () =>
      type === DOCUMENT
        ? read(root as Document, "getElementsByTagName").call(root, "*").length
        : queryAll(root, "*").length,
    find({ css }, scope) {
      const found = queryAll(scope ?? root, css);
      return !scope && top && matches(top, css) ? [top, ...found] : found;
    },
    first({ css }, scope) {
      if (!scope && top && matches(top, css)) return top;
      const within = scope ?? root;
      return read(within, "querySelector").call(within, css) ?? undefined;
    },
    matches: (element, { css }) => matches(element, css),
    isInside(element, { css }) {
      const above = parent(element);
      return !!above && read(above, "closest").call(above, css) !== null;
    },
  };
}
