import { attribute, type Document, type Element, elementsIn } from "../html/tree.ts";
import type { Fields } from "./fields.ts";

export { closest, idIndex } from "./lookup.ts";

/** A parsed document at one moment, with the current values of its fields. */
export interface Page {
  url: string;
  tree: Document;
  /** The document's encoding. Its forms and links use it for the text that they send. */
  encoding: string;
  fields: Fields;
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
