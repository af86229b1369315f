// Locators for libraries that find elements by role, label and text: the session and Playwright.

import type { Analysis } from "../analysis/index.ts";
import { memoizeAll } from "../analysis/memo.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";

import type { Element } from "../html/tree.ts";
import type { FieldKind } from "../page/controls.ts";
import { clickableNamer, fieldNamer } from "../page/names.ts";
import { visibleText } from "../page/text.ts";
import { locatorsFor, wordsOf } from "./index.ts";
import type { LocatorScope, Role } from "./locator.ts";
import { tagOf } from "./selectors.ts";

export interface TextQuery {
  selector?: string;
  text?: string;
}

/** A locator whose text is never part of a selector. */
export interface QueryLocator extends TextQuery {
  scope?: TextQuery & { element: Element };
  fragile?: boolean;
}

export function isFieldRole(role: Role): role is FieldKind {
  return !["link", "button", "element", "selector"].includes(role);
}

/** The element's locators, best first, each with its text separate from its selector. */
export function* queriesFor(
  role: Role,
  element: Element,
  page: TestPage,
  analysis: Analysis,
): Generator<QueryLocator> {
  const texts = textsOf(role, element, analysis);
  const needsSelector = role === "element" || role === "selector";
  for (const locator of locatorsFor(element, texts, page, analysis, role)) {
    const { scope, selector, text, fragile } = locator;
    yield {
      scope: scope && asQuery(scope),
      selector: selector ?? (needsSelector ? tagOf(element) : undefined),
      text: text || undefined,
      fragile,
    };
  }
}

function asQuery({ element, selector, byText }: LocatorScope) {
  return { element, ...(byText ?? { selector }) };
}

function textsOf(role: Role, element: Element, analysis: Analysis): string[] {
  if (role === "selector") return [];
  const names =
    role === "element" ? [visibleText(element)] : captionsOf(element, isFieldRole(role));
  return [...new Set(names.flatMap((name) => wordsOf(element, () => name, analysis)))];
}

const captionsOf = memoizeAll((element: Element, isField: boolean): string[] => {
  const { shown, other } = (isField ? fieldNamer : clickableNamer)(element)(element);
  return [...shown, ...other];
});
