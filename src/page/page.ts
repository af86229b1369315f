import {
  type AnyNode,
  attribute,
  type Document,
  type Element,
  elementsIn,
  isTag,
  rootOf,
} from "../html/tree.ts";
import type { Fields } from "./fields.ts";

/** A parsed document at one moment, with the current values of its fields. */
export interface Page {
  url: string;
  tree: Document;
  /** The document's encoding. Its forms and links use it for the text that they send. */
  encoding: string;
  fields: Fields;
}

/** The element itself or its nearest ancestor that passes the test. */
export function closest(start: Element, test: (element: Element) => boolean): Element | undefined {
  for (let node: AnyNode | null = start; node && isTag(node); node = node.parent) {
    if (test(node)) return node;
  }
  return undefined;
}

/** Returns a `getElementById` for the tree of `node`. It builds its index on the first call. */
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
