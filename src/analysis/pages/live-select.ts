// The markup of the live_select package's component.

import { childElements, type Element } from "../../html/tree.ts";
import { markupOf } from "../../recording/pages/parse.ts";
import { memoize } from "../memo.ts";
import { plainText } from "./content.ts";
import { select } from "./select.ts";
import type { TestPage } from "./test-page.ts";

export const liveSelectsIn = (root: Element) => select(root, '[phx-hook="LiveSelect"][data-field]');

/** Checks the page's source, which is much faster than searching its tree. */
export const mayHaveLiveSelect = memoize(({ view, html }: TestPage) =>
  (view ? markupOf(view) : html)?.includes("LiveSelect"),
);

/** What is selected: the hidden input of each value, and the label that the person sees. */
export function selectionIn(component: Element): { input: Element; label: string }[] {
  const inputs = select(component, 'input[type="hidden"][value]');
  const [first] = childElements(component);
  const [text] = first ? select(first, 'input[type="text"]') : [];
  // In tags mode, the labels precede the text input. Otherwise the input holds the only label.
  const labels = text ? [text.attribs.value] : first && childElements(first).map(plainText);
  return inputs.flatMap((input, index) => {
    const label = labels?.[index];
    return label ? [{ input, label }] : [];
  });
}
