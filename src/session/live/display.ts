import { cloneNode, Text } from "domhandler";
import { queryAll } from "../../html/query.ts";
import {
  type AnyNode,
  attribute,
  childElements,
  type Document,
  type Element,
  elementsIn,
  hasAttribute,
  parentElement,
  templateContent,
} from "../../html/tree.ts";
import { setChildren } from "../../live/nodes.ts";
import { idIndex } from "../../page/page.ts";

const PORTAL = "data-phx-portal";
const PORTAL_SOURCE = "data-phx-teleported-src";

/** A copy of the document as a browser would show it, with its title set and its portals moved. */
export function displayedDocument(document: Document, title: string | undefined): Document {
  const copy = cloneNode(document, true);
  if (title !== undefined) setTitle(copy, title);
  const portalsIn = (root: AnyNode) => elementsIn(root, (one) => hasAttribute(one, PORTAL));
  const portals = portalsIn(copy);
  for (const portal of portals) {
    const content = templateContent(portal);
    const [wrapper] = content ? childElements(content) : [];
    const [target] = queryAll(copy, attribute(portal, PORTAL) ?? "");
    if (!content || !wrapper || !target) continue;
    setChildren(content, []);
    setChildren(target, [...target.children, wrapper]);
    wrapper.attribs[PORTAL_SOURCE] = attribute(portal, "id") ?? "";
    portals.push(...portalsIn(wrapper));
  }
  return copy;
}

/**
 * The element or its nearest ancestor with the attribute, following a portal back to its source.
 */
export function closestWithAttribute(start: Element, name: string): Element | undefined {
  const seen = new Set<Element>();
  for (let next: Element | undefined = start; next && !seen.has(next); ) {
    if (hasAttribute(next, name)) return next;
    seen.add(next);
    const portal = attribute(next, PORTAL_SOURCE);
    next = portal ? idIndex(next)(portal) : parentElement(next);
  }
  return undefined;
}

function setTitle(document: Document, title: string): void {
  const [element] = queryAll(document, "head > title");
  if (!element) return;
  const part = (name: string) => attribute(element, `data-${name}`);
  const inner = title.trim() === "" ? part("default") : title;
  if (inner === undefined) return;
  setChildren(element, [new Text(`${part("prefix") ?? ""}${inner}${part("suffix") ?? ""}`)]);
}
