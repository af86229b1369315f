import { type AnyNode, attribute, type Document, type Element, isTag } from "../html/tree.ts";
import type { Fields } from "./fields.ts";

/** A document as it stands at one moment, with what has been entered into it. */
export interface Page {
  url: string;
  tree: Document;
  /** The document's encoding, which its forms and links send text in. */
  encoding: string;
  fields: Fields;
}

/** The elements below `root` that pass the test, in document order. Templates are inert. */
export function elementsIn(root: AnyNode, test: (element: Element) => boolean): Element[] {
  const found: Element[] = [];
  const pending = "children" in root ? root.children.toReversed() : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!isTag(node)) continue;
    if (test(node)) found.push(node);
    for (let i = node.children.length; i--; ) pending.push(node.children[i] as AnyNode);
  }
  return found;
}

/** The element itself or its nearest ancestor that passes the test. */
export function closest(start: Element, test: (element: Element) => boolean): Element | undefined {
  for (let node: AnyNode | null = start; node && isTag(node); node = node.parent) {
    if (test(node)) return node;
  }
  return undefined;
}

export function rootOf(node: AnyNode): AnyNode {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}

/** Looks elements up by id. The tree is read at the first look-up, and only once. */
export function idIndex(node: AnyNode): (id: string) => Element | undefined {
  let index: Map<string | undefined, Element> | undefined;
  return (id) => {
    index ??= new Map(
      elementsIn(rootOf(node), (element) => !!attribute(element, "id"))
        .reverse()
        .map((element) => [attribute(element, "id"), element]),
    );
    return index.get(id);
  };
}

export function metaContent(tree: Document, name: string): string | undefined {
  const [meta] = elementsIn(tree, (e) => e.name === "meta" && attribute(e, "name") === name);
  return meta && attribute(meta, "content");
}

/** The token from the page's meta tag, or else from its first form that has one. */
export function csrfToken(tree: Document): string | undefined {
  const isToken = (element: Element) => attribute(element, "name") === "_csrf_token";
  return metaContent(tree, "csrf-token") ?? elementsIn(tree, isToken)[0]?.attribs.value;
}
