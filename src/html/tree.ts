import { type AnyNode, type Document, type Element, isDocument, isTag } from "domhandler";

export type { AnyNode, Document, Element, ParentNode } from "domhandler";
export { isComment, isTag, isText } from "domhandler";

export function attribute(element: Element, name: string): string | undefined {
  return element.attribs[name];
}

export function hasAttribute(element: Element, name: string): boolean {
  return attribute(element, name) !== undefined;
}

export function parentElement(node: AnyNode): Element | undefined {
  return node.parent && isTag(node.parent) ? node.parent : undefined;
}

export function childElements(node: AnyNode): Element[] {
  return "children" in node ? node.children.filter(isTag) : [];
}

/** The node's ancestor elements, nearest first. */
export function ancestors(node: AnyNode): Element[] {
  const found: Element[] = [];
  for (let next = parentElement(node); next; next = parentElement(next)) found.push(next);
  return found;
}

/** Whether `inner` is `outer`, or is below it. */
export function contains(outer: Element, inner: Element): boolean {
  return inner === outer || ancestors(inner).includes(outer);
}

/** The inert content of a `<template>`, which no selector reaches. */
export function templateContent(element: Element): Document | undefined {
  const [content] = element.children;
  return content && isDocument(content) ? content : undefined;
}

/** Every node below `root` in document order, template content included. Safe at any depth. */
export function* descendants(root: AnyNode): Generator<AnyNode> {
  const pending = "children" in root ? root.children.toReversed() : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if ("children" in node) for (const child of node.children.toReversed()) pending.push(child);
  }
}

/** The elements below `root` that pass the test, in document order. Skips template content. */
export function elementsIn(root: AnyNode, test: (element: Element) => boolean): Element[] {
  const found: Element[] = [];
  const pending = childElements(root).reverse();
  for (let element = pending.pop(); element; element = pending.pop()) {
    if (test(element)) found.push(element);
    const { children } = element;
    for (let i = children.length; i--; ) {
      // Only elements have attributes. This is the hottest loop of an export, and `isTag` is slower.
      const child = children[i] as Element;
      if (child.attribs) pending.push(child);
    }
  }
  return found;
}

export function rootOf(node: AnyNode): AnyNode {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}
