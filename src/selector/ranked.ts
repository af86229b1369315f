import { type Candidate, enginesFor, toCandidate, withoutDuplicates } from "./candidate.ts";
import { cssString } from "./escape.ts";
import { generatorSelector } from "./generator.ts";
import { liveTree, queryAll, rootOf } from "./live-tree.ts";
import type { SelectorOptions } from "./options.ts";
import { fullPath } from "./path.ts";
import { SearchContext } from "./search/context.ts";
import type { SearchResult } from "./search/result.ts";
import { search } from "./search/search.ts";

/** Selectors that match only this element in its root, best first. The last is its full path. */
export function selectorsFor(element: Element, options: SelectorOptions = {}): Candidate[] {
  const tree = liveTree(element);
  const context = new SearchContext(tree, options);
  const root = rootOf(element);
  const found = [...search(context, element)];
  found.push({ selector: fullPath(tree, element), parts: [], strategy: "path" });
  const candidates = withoutDuplicates(found.map((next) => toPageCandidate(root, next)));

  const selector = generatorSelector(context, element);
  const same = candidates.find((candidate) => candidate.selector === selector);
  if (same) same.reason += " css-selector-generator chooses it too.";
  else if (selector && candidates.length > 1) {
    const firstFragile = candidates.findIndex(({ fragile }) => fragile);
    // Keep `bestSelector`'s result first and `nthChildPath`'s last.
    candidates.splice(Math.max(firstFragile, 1), 0, {
      selector,
      kind: "generator",
      fragile: firstFragile === 0,
      reason: "css-selector-generator's choice: the first unique selector, not the most stable.",
      engines: enginesFor(selector).filter(
        (engine) => engine !== "lazyhtml" || !hasCaseCollision(root, selector),
      ),
    });
  }
  return candidates;
}

/** Makes a candidate, without the engines that would match more in this page than a browser. */
function toPageCandidate(root: ParentNode, found: SearchResult): Candidate {
  const candidate = toCandidate(found);
  const differs = {
    browser: false,
    lazyhtml: hasCaseCollision(root, found.selector),
    floki: [...queryAll(root, "template")].some((template) => {
      const { content } = template as HTMLTemplateElement;
      return found.parts.some(({ css }) => content?.querySelector(css));
    }),
  };
  return { ...candidate, engines: candidate.engines.filter((engine) => !differs[engine]) };
}

/**
 * Whether the selector matches several elements once ids and classes ignore case, as in LazyHTML.
 */
function hasCaseCollision(root: ParentNode, selector: string): boolean {
  const tokens = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|([#.])([\w-]+)(?![\w\\\x80-\uffff-])/g;
  const loose = selector.replace(tokens, (token, sign?: string, name = "") => {
    if (!sign) return token;
    return `[${sign === "#" ? "id" : "class~"}=${cssString(name)} i]`;
  });
  return loose !== selector && queryAll(root, loose).length > 1;
}
