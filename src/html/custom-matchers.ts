// Our own matchers for the selectors that css-select lacks, gets wrong or is slow at.
import { compile } from "css-select";
import { type Selector, SelectorType } from "css-what";
import nthCheck from "nth-check";
import { type AnyNode, childElements, type Element, isTag, isText } from "./tree.ts";

export type Test = (element: Element) => boolean;

export function customMatcher(token: Selector): Test | undefined {
  if (token.type === SelectorType.Tag || token.type === SelectorType.Attribute) {
    // Floki's `a|b` means the name `a:b`.
    const name =
      token.namespace && token.namespace !== "*" ? `${token.namespace}:${token.name}` : token.name;
    if (!token.namespace && name === name.toLowerCase()) return undefined;
    // HTML names are case-insensitive, but SVG names are not.
    const [html, svg] = [false, true].map((xmlMode) =>
      compile<AnyNode, Element>([[{ ...token, name, namespace: null }]], { xmlMode }),
    ) as [Test, Test];
    return (element) => html(element) || svg(element);
  }
  if (token.type !== SelectorType.Pseudo) return undefined;
  const { name, data } = token;
  // In a browser, an element that holds only whitespace is not `:empty`.
  if (name === "empty") return ({ children }) => !children.some((c) => isTag(c) || isText(c));
  if (typeof data !== "string") return undefined;
  if (/^nth-(last-)?(child|of-type)$/.test(name) && !/\sof\s/i.test(data)) return isNth(name, data);
  if (name === "fl-icontains")
    return hasOwnText((text) => text.toLowerCase().includes(data.toLowerCase()));
  if (name === "fl-contains" || name === "lexbor-contains")
    return hasOwnText((text) => text.includes(data));
  return undefined;
}

/** css-select recounts the siblings for each element, which is quadratic in a long table. */
function isNth(pseudo: string, formula: string): Test {
  const isMatchingIndex = nthCheck(formula);
  const [fromEnd, byType] = [pseudo.includes("last"), pseudo.includes("type")];
  const matchesByParent = new Map<AnyNode | null, Set<Element>>();

  function matchingSiblings(siblings: Element[]): Set<Element> {
    const counts = new Map<string, number>();
    const found = (fromEnd ? siblings.reverse() : siblings).filter(({ name }, position) => {
      if (!byType) return isMatchingIndex(position);
      const earlier = counts.get(name) ?? 0;
      counts.set(name, earlier + 1);
      return isMatchingIndex(earlier);
    });
    return new Set(found);
  }
  return (element) => {
    const { parent } = element;
    if (!matchesByParent.has(parent))
      matchesByParent.set(parent, matchingSiblings(parent ? childElements(parent) : [element]));
    return matchesByParent.get(parent)?.has(element) === true;
  };
}

function hasOwnText(test: (text: string) => boolean): Test {
  return (element) => element.children.some((child) => isText(child) && test(child.data));
}

/** Matches if an ancestor ("parent") or an earlier sibling ("prev") passes `test`. Cached. */
export function hasRelative(link: "parent" | "prev", test: Test): Test {
  const known = new Map<AnyNode, boolean>();
  return (element) => {
    const visited: AnyNode[] = [];
    let found: boolean | undefined;
    for (let node = element[link]; node && found === undefined; node = node[link]) {
      visited.push(node);
      found = known.get(node) ?? ((isTag(node) && test(node)) || undefined);
    }
    for (const node of visited) known.set(node, found ?? false);
    return found ?? false;
  };
}
