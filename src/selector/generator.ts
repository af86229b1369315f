import { getCssSelector } from "css-selector-generator";
import { cssIdentifier } from "./escape.ts";
import { queryAll, read, rootOf } from "./live-tree.ts";
import type { Survey } from "./survey.ts";
import { lineage } from "./tree.ts";

const MAX_DEPTH = 40;
const MAX_QUERIES = 80;
/** What the generator reads of each ancestor. It never returns if a field shadows `parentNode`. */
const READS = [
  "parentNode",
  "nodeType",
  "tagName",
  "attributes",
  "getAttribute",
  "querySelectorAll",
];

/**
 * css-selector-generator's choice among the facts that we trust. Its search has no limit of its
 * own, so it gets few facts, no combinations and a root that counts queries.
 */
export function generatorSelector(survey: Survey<Element>, element: Element): string | undefined {
  const line = lineage(survey.tree, element);
  const isShadowed = (next: Element) => READS.some((key) => Object.hasOwn(next, key));
  if (line.length > MAX_DEPTH || line.some(isShadowed)) return undefined;

  const trusted = new Set(line.flatMap((next) => spellings(survey, next)));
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
    // When it finds nothing it gives a path, and ours is among the candidates already.
    const isPath = selector.includes(":nth-child(");
    return !isPath && found.length === 1 && found[0] === element ? selector : undefined;
  } catch {
    return undefined;
  }
}

/** The element's lasting facts, as the generator writes them. */
function spellings(survey: Survey<Element>, element: Element): string[] {
  const parts = survey.parts(element).filter((part) => !part.numbered);
  return parts.flatMap(({ tag, conditions }) => [
    tag,
    ...conditions.map(({ name, value = "" }) => {
      if (name === "id") return `#${cssIdentifier(value)}`;
      return name === "class" ? `.${cssIdentifier(value)}` : `[${name}='${cssIdentifier(value)}']`;
    }),
  ]);
}
