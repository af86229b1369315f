import { liveTree } from "./live-tree.ts";
import type { SelectorOptions } from "./options.ts";
import { fullPath } from "./path.ts";
import { SearchContext } from "./search/context.ts";
import { search } from "./search/search.ts";

/** The exact path from the element's root: `html > body:nth-child(2) > main:nth-child(1)`. */
export function nthChildPath(element: Element): string {
  return fullPath(liveTree(element), element);
}

/** The most stable short selector that matches only this element in its root. */
export function bestSelector(element: Element, options: SelectorOptions = {}): string {
  const [best] = search(new SearchContext(liveTree(element), options), element);
  return best?.selector ?? nthChildPath(element);
}
