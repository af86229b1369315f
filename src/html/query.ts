import { is, selectAll } from "css-select";
import type { AnyNode, Element } from "./tree.ts";

/** The elements below `root` that match, as `querySelectorAll` finds them. */
export function queryAll(root: AnyNode, selector: string): Element[] {
  return selectAll<AnyNode, Element>(selector, root, { relativeSelector: false });
}

export function matches(element: Element, selector: string): boolean {
  return is<AnyNode, Element>(element, selector);
}
