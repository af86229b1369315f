import { type AnyNode, type Element, isTag, parentElement } from "../html/tree.ts";
import { type Candidate, toCandidate, withoutDuplicates } from "./candidate.ts";
import type { SelectorOptions } from "./options.ts";
import { type Condition, type Part, typeSelector } from "./parts/part.ts";
import { SearchContext } from "./search/context.ts";
import { search } from "./search/search.ts";
import type { Tree } from "./tree.ts";

export type { Candidate, Engine } from "./candidate.ts";

/** Selectors that match only this element in its tree, best first. The last is a path. */
export function parsedSelectors(element: Element, options: SelectorOptions = {}): Candidate[] {
  const found = search(new SearchContext(parsedTree(element), options), element);
  return withoutDuplicates(Array.from(found, toCandidate));
}

// This matches as loosely as the loosest engine, so a selector that is unique here is unique in
// all. LazyHTML and quirks mode ignore the case of ids and classes, and Floki looks inside
// templates.
function parsedTree(member: Element): Tree<Element> {
  let root: AnyNode = member;
  while (isTag(root) && root.parent) root = root.parent;
  const isDocument = root.children.some((node) => isTag(node) && node.name === "html");
  const top = isTag(root) ? [root] : root.children;
  let all: Element[] | undefined;
  const elementsIn = (scope?: Element) => {
    if (scope) return elementsFrom(scope.children);
    all ??= elementsFrom(top);
    return all;
  };
  return {
    kind: isDocument && !isTag(root) ? "document" : "fragment",
    parent: parentElement,
    firstChild: (element) => element.children.find(isTag),
    previous: (element) => sibling(element, "prev"),
    next: (element) => sibling(element, "next"),
    name: (element) => element.name,
    namespace: (element) => element.namespace,
    attribute: (element, name) => element.attribs[name],
    attributeNames: (element) => Object.keys(element.attribs),
    size: () => elementsIn().length,
    find: (part, scope) => elementsIn(scope).filter((element) => matches(element, part)),
    first: (part, scope) => elementsIn(scope).find((element) => matches(element, part)),
    matches,
    isInside(element, part) {
      for (let next = element.parent; next; next = next.parent) {
        if (isTag(next) && matches(next, part)) return true;
      }
      return false;
    },
  };
}

function elementsFrom(nodes: AnyNode[]): Element[] {
  const found: Element[] = [];
  const pending = nodes.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isTag(node)) found.push(node);
    if (!("children" in node)) continue;
    for (let child = node.lastChild; child; child = child.prev) pending.push(child);
  }
  return found;
}

function sibling(element: Element, side: "prev" | "next"): Element | undefined {
  let node = element[side];
  while (node && !isTag(node)) node = node[side];
  return node ?? undefined;
}

function matches(element: Element, { tag, conditions }: Part): boolean {
  for (const condition of conditions) if (!meets(element, condition)) return false;
  return !tag || element.name === tag || typeSelector(element.name.toLowerCase()) === tag;
}

function meets(element: Element, { name, value, operator }: Condition): boolean {
  const actual = element.attribs[name]?.toLowerCase();
  if (actual === undefined || value === undefined) return actual !== undefined;
  const wanted = value.toLowerCase();
  if (operator === "^=") return actual.startsWith(wanted);
  if (operator === "$=") return actual.endsWith(wanted);
  if (operator === "~=") return actual.includes(wanted) && actual.split(/\s+/).includes(wanted);
  return actual === wanted;
}
