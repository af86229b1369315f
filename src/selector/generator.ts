import { getCssSelector } from "css-selector-generator";
import { cssIdentifier } from "./escape.ts";
import { queryAll, read, rootOf } from "./live-tree.ts";
import type { SearchContext } from "./search/context.ts";
import { selfAndAncestors } from "./tree.ts";

const MAX_DEPTH = 40;
const MAX_QUERIES = 80;
/**
 * The properties that the generator reads. It loops forever if a form field shadows `parentNode`.
 */
const READ_PROPERTIES = [
  "parentNode",
  "nodeType",
  "tagName",
  "attributes",
  "getAttribute",
  "querySelectorAll",
];

/**
 * css-selector-generator's choice, limited to the parts that we consider stable. Its search is
 * unbounded, so we turn combinations off and pass a root that stops after `MAX_QUERIES`.
 */
export function generatorSelector(
  context: SearchContext<Element>,
  element: Element,
): string | undefined {
  const chain = selfAndAncestors(context.tree, element);
  const isShadowed = (next: Element) => READ_PROPERTIES.some((key) => Object.hasOwn(next, key));
  if (chain.length > MAX_DEPTH || chain.some(isShadowed)) return undefined;

  const trusted = new Set(chain.flatMap((next) => generatorParts(context, next)));
  const root = rootOf(element);
  let queries = 0;
  const counting = {
    nodeType: read(root, "nodeType"),
    contains: () => true,
    querySelectorAll(selector: string) {
      if (++queries > MAX_QUERIES) throw new RangeError("The search is over its budget.");
      return queryAll(root, selector);
    },
  };
  try {
    const selector = getCssSelector(element, {
      root: counting as unknown as ParentNode,
      blacklist: [(candidate: string) => !trusted.has(candidate)],
      combineWithinSelector: false,
      combineBetweenSelectors: false,
    });
    const found = queryAll(root, selector);
    // It falls back to a path, and our own path is already a candidate.
    const isPath = selector.includes(":nth-child(");
    return !isPath && found.length === 1 && found[0] === element ? selector : undefined;
  } catch {
    return undefined;
  }
}

/** The element's stable parts, in the generator's syntax. */
function generatorParts(context: SearchContext<Element>, element: Element): string[] {
  const parts = context.parts(element).filter((part) => !part.numbered);
  return parts.flatMap(({ tag, conditions }) => [
    tag,
    ...conditions.map(({ name, value = "" }) => {
      if (name === "id") return `#${cssIdentifier(value)}`;
      return name === "class" ? `.${cssIdentifier(value)}` : `[${name}='${cssIdentifier(value)}']`;
    }),
  ]);
}
