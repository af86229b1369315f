import { type Candidate, enginesFor, toCandidate, withoutRepeats } from "./candidate.ts";
import { cssString } from "./escape.ts";
import type { Found } from "./found.ts";
import { generatorSelector } from "./generator.ts";
import { liveTree, queryAll, rootOf } from "./live-tree.ts";
import { fullPath } from "./path.ts";
import { search } from "./search.ts";
import { type SelectorOptions, Survey } from "./survey.ts";

/** Selectors that match the element alone in its root, best first. The last is its full path. */
export function selectorsFor(element: Element, options: SelectorOptions = {}): Candidate[] {
  const tree = liveTree(element);
  const survey = new Survey(tree, options);
  const root = rootOf(element);
  const found = [...search(survey, element)];
  found.push({ selector: fullPath(tree, element), parts: [], route: "path" });
  const candidates = withoutRepeats(found.map((next) => inThisPage(root, next)));

  const selector = generatorSelector(survey, element);
  const same = candidates.find((candidate) => candidate.selector === selector);
  if (same) same.reason += " css-selector-generator chooses it too.";
  else if (selector && candidates.length > 1) {
    const firstFragile = candidates.findIndex(({ fragile }) => fragile);
    // Never first or last: those are `bestSelector`'s and `nthChildPath`'s.
    candidates.splice(Math.max(firstFragile, 1), 0, {
      selector,
      kind: "generator",
      fragile: firstFragile === 0,
      reason: "css-selector-generator's choice: the first that is unique, not the sturdiest.",
      engines: enginesFor(selector).filter(
        (engine) => engine !== "lazyhtml" || !hasCaseTwin(root, selector),
      ),
    });
  }
  return candidates;
}

/** Drops the engines that would find more in this page than a browser does. */
function inThisPage(root: ParentNode, found: Found): Candidate {
  const candidate = toCandidate(found);
  const differs = {
    browser: false,
    lazyhtml: hasCaseTwin(root, found.selector),
    floki: [...queryAll(root, "template")].some((template) => {
      const { content } = template as HTMLTemplateElement;
      return found.parts.some(({ css }) => content?.querySelector(css));
    }),
  };
  return { ...candidate, engines: candidate.engines.filter((engine) => !differs[engine]) };
}

/** LazyHTML ignores the case of ids and classes. */
function hasCaseTwin(root: ParentNode, selector: string): boolean {
  const tokens = /\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|([#.])([\w-]+)(?![\w\\\x80-\uffff-])/g;
  const loose = selector.replace(tokens, (token, sign?: string, name = "") => {
    if (!sign) return token;
    return `[${sign === "#" ? "id" : "class~"}=${cssString(name)} i]`;
  });
  return loose !== selector && queryAll(root, loose).length > 1;
}
