import { cloneNode } from "domhandler";
import { parserOptions } from "../../html/parse.ts";
import {
  type AnyNode,
  childElements,
  type Document,
  descendants,
  type Element,
  elementsIn,
  hasAttribute,
  templateContent,
} from "../../html/tree.ts";
import { memoize, memoizeAll } from "../memo.ts";
import { type AnalyzedStep, foundAt } from "../steps.ts";
import type { TestPage } from "./test-page.ts";

/** A page as the session and a browser see it: a LiveView inside its layout, with open portals. */
export interface WholePage extends TestPage {
  tree: Document;
  /** The copy in `tree` of an element of `document` or `view`. */
  counterpart(element: Element): Element | undefined;
}

export const wholePage = memoize((page: TestPage): WholePage => {
  const { document, view } = page;
  const joined = document && view ? joinedWith(document, view) : undefined;
  const tree = joined?.tree ?? ((view ?? document) as Document);
  const counterpart = (element: Element) =>
    joined ? (joined.copies.get(element) as Element) : element;
  return { ...page, tree, root: childElements(tree)[0] as Element, counterpart };
});

/** A step's element in its whole page: in the LiveView, or in the layout around it. */
export function targetElementOf(step: AnalyzedStep): Element | undefined {
  const { element, page } = step;
  if (!page || step.type === "visit" || step.target.frame) return undefined;
  const { node, tag } = step.target;
  const found =
    element ?? (page.document && node ? foundAt(page.document, node).element : undefined);
  return found?.name.toLowerCase() === tag.toLowerCase()
    ? wholePage(page).counterpart(found)
    : undefined;
}

const joinedWith = memoizeAll((document: Document, view: Document) => {
  const { treeAdapter: edit } = parserOptions;
  const copies = new Map<AnyNode, AnyNode>();
  const [tree, container] = [document, view].map((original) => {
    const copy = cloneNode(original, true);
    const nodes = [...descendants(copy)];
    for (const [i, node] of [...descendants(original)].entries())
      copies.set(node, nodes[i] as AnyNode);
    return copy;
  }) as [Document, Document];

  const [first] = elementsIn(tree, (each) => hasAttribute(each, "data-phx-main"));
  const [current] = childElements(container);
  if (!first?.parent || !current) return undefined;
  const { parent } = first;
  edit.detachNode(current);
  edit.insertBefore(parent, current, first);
  edit.detachNode(first);
  const gone = new Set(descendants(first));
  for (const [original, copy] of copies) if (gone.has(copy)) copies.delete(original);

  for (const portal of elementsIn(current, (each) => hasAttribute(each, "data-phx-portal"))) {
    for (const content of childElements(templateContent(portal) ?? portal)) {
      edit.detachNode(content);
      edit.appendChild(parent, content);
    }
  }
  return { tree, copies };
});
