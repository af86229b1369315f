import { Element } from "domhandler";
import { queryAll } from "../../html/query.ts";
import { childElements, type Document } from "../../html/tree.ts";
import { setChildren } from "../../live/nodes.ts";
import { shadowChildren } from "./rebuild.ts";

/** What `querySelectorAll` finds in the live page: in the host's shadow root, or outside all. */
export function queryRoot(holder: Document | Element, selector: string): Element[] {
  const originals = new Map<Element, Element>();
  const withChildren = (twin: Element, children: Element[]) => {
    setChildren(twin, children.map(twinOf));
    return twin;
  };
  function twinOf(element: Element): Element {
    const twin = element.cloneNode(false);
    originals.set(twin, element);
    return withChildren(twin, childElements(element).filter(isLight));
  }

  const children = childElements(holder).filter((child) => isLight(child) !== "attribs" in holder);
  const root = withChildren(new Element("#root", {}), children);
  const found = queryAll(root, selector.replace(/^:host\b/, ":scope"));
  return found.flatMap((twin) => originals.get(twin) ?? []);
}

function isLight(element: Element): boolean {
  return !shadowChildren.has(element);
}
