import { MARKUP } from "../analysis/conventions.ts";
import { memoizeAll } from "../analysis/memo.ts";
import type { TextOutcome } from "../analysis/outcomes/outcome.ts";
import { selectWithText, type TextRule } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import type { Element } from "../html/tree.ts";
import { classesOf, idSelectorsOf, inList, tagOf } from "./selectors.ts";

/**
 * A selector in which the outcome's text is present, or absent, as the library reads text. `exact`
 * is for text that another element's text contains, such as "Kite" beside "Kite string".
 */
export function selectorForText(
  { element, text, page, failsOn, kind, selectors }: Omit<TextOutcome, "about">,
  textOf: TextRule,
  exact = false,
): string | undefined {
  const has = ({ root }: TestPage, selector: string) =>
    selectWithText(root, selector, text, textOf).some((each) => !exact || textOf(each) === text);
  const present = kind === "appeared";
  return (selectors ?? candidates(element, page)).find(
    (selector) =>
      has(page, selector) === present && (!failsOn || has(failsOn, selector) !== present),
  );
}

const candidates = memoizeAll((element: Element, page: TestPage): string[] => {
  const { name, attribs } = element;
  if (tagOf(element) !== name) return [];
  const role = attribs.role === "alert" ? ['[role="alert"]'] : [];
  const error = attribs.class?.match(MARKUP.errorClass)?.[0];
  const own = [...role, ...(error ? [`.${error}`] : []), ...classesOf(element)];
  const plain = /^h[1-6]$/.test(name) ? [name] : own;
  return [...idSelectorsOf(element, page), ...plain, ...inList(element, page)];
});
