// Locators for libraries that find elements by role, label and text: the session and Playwright.

import type { Analysis } from "../analysis/index.ts";
import { memoizeAll } from "../analysis/memo.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { rowAround } from "../analysis/records/references.ts";
import type { Element } from "../html/tree.ts";
import type { FieldKind } from "../page/controls.ts";
import { clickableNamer, fieldNamer } from "../page/names.ts";
import { visibleText } from "../page/text.ts";
import { locatorsFor, wordsOf } from "./index.ts";
import type { LocatorScope } from "./locator.ts";
import { scopeFor } from "./scopes.ts";
import { tagOf } from "./selectors.ts";

/** What a call looks for. "element" is anything, by selector and text; "selector" by that alone. */
export type Role = "link" | "button" | FieldKind | "element" | "selector";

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

/** Best first. */
export function* queriesFor(
  role: Role,
  element: Element,
  page: TestPage,
  analysis: Analysis,
): Generator<QueryLocator> {
  const texts = textsOf(role, element, analysis);
  const needsSelector = role === "element" || role === "selector";
  const itself = role === "element" && !page.chosenSelector && scopeFor(element, page, analysis);
  if (itself) yield itself.byText ?? { selector: itself.selector };

  // A running app's table may have gained rows, so even a lone "Edit" is named by its row.
  const row = !needsSelector && !page.chosenSelector && rowAround(element, page.root)?.element;
  const inRow = row && row !== element ? scopeFor(row, page, analysis) : undefined;
  if (inRow?.byText && !texts.includes(inRow.byText.text))
    yield* texts.map((text) => ({ scope: asQuery(inRow), text }));

  for (const { scope, selector, text, fragile } of locatorsFor(element, texts, page, analysis)) {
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
