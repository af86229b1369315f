import { liveTree } from "./live-tree.ts";
import { fullPath } from "./path.ts";
import { search } from "./search.ts";
import { type SelectorOptions, Survey } from "./survey.ts";

/** The exact path from the element's root: `html > body:nth-child(2) > main:nth-child(1)`. */
export function nthChildPath(element: Element): string {
  return fullPath(liveTree(element), element);
}

/** The sturdiest short selector that matches the element alone in its root. */
export function bestSelector(element: Element, options: SelectorOptions = {}): string {
  const [best] = search(new Survey(liveTree(element), options), element);
  return best?.selector ?? nthChildPath(element);
}
