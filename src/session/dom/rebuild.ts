import type { html as spec } from "parse5";
import { parserOptions } from "../../html/parse.ts";
import type { ParentNode, Element as ParsedElement } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import { Fields } from "../../page/fields.ts";
import type { Page } from "../../page/page.ts";
import type { NodeCopy } from "./in-page.ts";

/** The elements at the top of a shadow root. In a copy they are children of the host. */
export const shadowChildren = new WeakSet<ParsedElement>();

/** Builds a page from `copyDom`'s JSON. `indexes` gives each element's index in its `nodes`. */
export function rebuild(json: string): { page: Page; indexes: Map<ParsedElement, number> } {
  const { copies, url, encoding }: { copies: NodeCopy[]; url: string; encoding: string } =
    JSON.parse(json);
  const { treeAdapter: build } = parserOptions;
  const tree = build.createDocument();
  const holders = new Map<number, ParentNode>();
  const indexes = new Map<ParsedElement, number>();
  for (const [index, copy] of copies.entries()) {
    const parent = holders.get(copy.parent) ?? tree;
    if (copy.text !== undefined) build.insertText(parent, copy.text);
    if (copy.comment !== undefined)
      build.appendChild(parent, build.createCommentNode(copy.comment));
    if (copy.doctype !== undefined) build.setDocumentType(tree, copy.doctype, "", "");
    if (!copy.element) continue;
    const { name, namespace, attributes } = copy.element;
    const element = build.createElement(name, namespace as spec.NS, attributes);
    build.appendChild(parent, element);
    const holder = name === "template" ? build.createDocumentFragment() : element;
    if (holder !== element) build.appendChild(element, holder);
    holders.set(index, holder);
    indexes.set(element, index);
    if (copy.inShadow) shadowChildren.add(element);
  }

  const fields = new Fields();
  for (const [element, index] of indexes) {
    const field = copies[index]?.field;
    if (!field) continue;
    const selected = field.selected && optionsOf(element).filter((_, i) => field.selected?.[i]);
    fields.entered.set(element, { ...field, selected });
  }
  return { page: { url, encoding, tree, fields }, indexes };
}
