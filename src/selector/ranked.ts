import { type Candidate, toCandidate, withoutRepeats } from "./candidate.ts";
import { liveTree } from "./live-tree.ts";
import { fullPath } from "./path.ts";
import { search } from "./search.ts";
import { type SelectorOptions, Survey } from "./survey.ts";

/** Selectors that match the element alone in its root, best first. The last is its full path. */
export function selectorsFor(element: Element, options: SelectorOptions = {}): Candidate[] {
  const tree = liveTree(element);
  const found = [...search(new Survey(tree, options), element)];
  found.push({ selector: fullPath(tree, element), parts: [], route: "path" });
  return withoutRepeats(found.map(toCandidate));
}
