import {
  type AnyNode,
  childElements,
  type Document,
  type Element,
  isTag,
  templateContent,
} from "../../html/tree.ts";

// An address is an element's position at each level, such as "/1/2/3". It continues inside a
// `<template>`, because LiveView renders a portal's content in one.

export function addressOf(element: Element): string {
  let address = "";
  for (let node: AnyNode = element; node.parent; node = node.parent) {
    if (isTag(node)) address = `/${childElements(node.parent).indexOf(node) + 1}${address}`;
  }
  return address;
}

export function elementAt(tree: Document, address: string): Element | undefined {
  let element: Element | undefined;
  for (const position of address.split("/").slice(1)) {
    const parent = element ? (templateContent(element) ?? element) : tree;
    element = childElements(parent)[Number(position) - 1];
    if (!element) return undefined;
  }
  return element;
}
