import type { AnyNode, Document, Element } from "../../html/tree.ts";
import { isControl } from "../../page/controls.ts";
import { clickableNamer, fieldNamer } from "../../page/names.ts";
import { parsedSelectors } from "../../selector/parsed.ts";
import type { Recording, Snapshot, StepTarget } from "../format.ts";
import { addressOf, elementAt } from "./address.ts";
import { parseAs, treeReader } from "./parse.ts";

const LONGEST_NAME = 100;

/** A snapshot's HTML, parsed. */
export interface Trees {
  page: Document;
  view?: Document;
}

/** The trees are cached and shared. Do not modify them. */
export function treesOf(recording: Recording, { page, view }: Snapshot): Trees {
  const treeOf = treeReader(recording);
  return {
    page: treeOf("page", page) ?? parseAs("page", ""),
    view: view === undefined ? undefined : (treeOf("view", view) ?? parseAs("view", "")),
  };
}

/** The target's element: in the view if it is there, or else in the page around it. */
export function elementOf(
  { page, view }: Trees,
  { node, viewNode }: StepTarget,
): Element | undefined {
  if (view && viewNode) return elementAt(view, viewNode);
  return node ? elementAt(page, node) : undefined;
}

/** The reverse of `elementOf`. */
export function targetFor({ view }: Trees, element: Element): StepTarget {
  const address = addressOf(element);
  const inView = view && elementAt(view, address) === element;
  return {
    tag: element.name,
    name: namer(element)(element),
    ...(inView ? { viewNode: address } : { node: address }),
    selectors: parsedSelectors(element).map(({ selector }) => selector),
  };
}

/** Returns a function that gives an element of this tree its `StepTarget.name`. */
export function namer(node: AnyNode): (element: Element) => string {
  const [ofField, ofOther] = [fieldNamer(node), clickableNamer(node)];
  return (element) => {
    const isField = isControl(element) && element.name !== "button";
    const { shown, other } = (isField ? ofField : ofOther)(element);
    return [...(shown[0] ?? other[0] ?? "")].slice(0, LONGEST_NAME).join("");
  };
}
