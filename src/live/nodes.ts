import type { ChildNode } from "domhandler";
import { type AnyNode, attribute, isTag, type ParentNode } from "../html/tree.ts";

/** The node's `id` attribute, or "". */
export function idOf(node: AnyNode): string {
  return (isTag(node) && attribute(node, "id")) || "";
}

export function setChildren(parent: ParentNode, children: ChildNode[]): void {
  parent.children = children;
  for (const [index, child] of children.entries()) {
    child.parent = parent;
    child.prev = children[index - 1] ?? null;
    child.next = children[index + 1] ?? null;
  }
}
