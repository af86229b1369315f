import { matcher } from "../../html/query.ts";
import { type AnyNode, type Element, elementsIn } from "../../html/tree.ts";
import { controlType, labelledControl } from "../../page/controls.ts";
import { idIndex } from "../../page/lookup.ts";
import { withoutMarkers } from "../existing/markers.ts";
import { groupBy } from "../grouping.ts";
import { memoize, memoizeAll } from "../memo.ts";

/** The root and all its descendants, except the content of templates. */
export const allElements = memoize((root: Element) => [root].concat(elementsIn(root, () => true)));

/** The elements of `allElements` with this tag name. */
export const elementsNamed = memoizeAll((root: Element, tag: string): readonly Element[] =>
  allElements(root).filter(({ name }) => name === tag),
);

/** A selector such as `input[type="text"]`, which only elements with that tag name can match. */
const ONE_TAG = /^([a-z][a-z\d]*)(?:[#.:[][^\s,>+~<|]*)?$/;

/** The elements that match, `root` included. None if the selector is not valid. */
export const select = memoizeAll((root: Element, selector: string): readonly Element[] => {
  try {
    const tag = ONE_TAG.exec(selector)?.[1];
    const candidates = tag ? elementsNamed(root, tag) : allElements(root);
    return candidates.filter(matcher(withoutMarkers(selector)));
  } catch {
    return [];
  }
});

/** A library's way to read an element's text. */
export type TextRule = (element: Element) => string;

/** The matches below `root` whose text holds `text`. */
export const selectWithText = memoizeAll(
  (root: Element, selector: string, text: string, textOf: TextRule): readonly Element[] =>
    select(root, selector).filter((each) => each !== root && textOf(each).includes(text)),
);

export function only<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

export const inputsOfType = memoizeAll((root: Element, type: string): readonly Element[] =>
  allElements(root).filter((each) => controlType(each) === type),
);

/** The labels below `root`, by their control. */
export const labelsIn = memoize((root: AnyNode): ReadonlyMap<Element | undefined, Element[]> => {
  const byId = idIndex(root);
  const labels = elementsIn(root, ({ name }) => name === "label");
  return groupBy(labels, (label) => labelledControl(label, byId));
});
