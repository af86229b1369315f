import { Element } from "domhandler";
import { queryAll } from "../../html/query.ts";
import { childElements, type Document } from "../../html/tree.ts";
import { setChildren } from "../../live/nodes.ts";
import { shadowChildren } from "./rebuild.ts";

/** Queries a host's shadow root, or the document, without entering other shadow roots. */
export function queryRoot(holder: Document | Element, selector: string): Element[] {
  const originals = new Map<Element, Element>();
  const withChildren = (clone: Element, children: Element[]) => {
    setChildren(clone, children.map(cloneOf));
    return clone;
  };
  function cloneOf(element: Element): Element {
    const clone = element.cloneNode(false);
    originals.set(clone, element);
    return withChildren(clone, childElements(element).filter(isLight));
  }

  const children = childElements(holder).filter((child) => isLight(child) !== "attribs" in holder);
  const root = withChildren(new Element("#root", {}), children);
  const found = queryAll(root, selector.replace(/^:host\b/, ":scope"));
  return found.flatMap((clone) => originals.get(clone) ?? []);
}

function isLight(element: Element): boolean {
  return !shadowChildren.has(element);
}
