// How a library that repeats gestures finds an element. `Query` is that library's type of locator.

import type { Analysis } from "../analysis/index.ts";
import type { TextRule } from "../analysis/pages/select.ts";
import type { WholePage } from "../analysis/pages/whole-page.ts";
import type { Element } from "../html/tree.ts";
import type { Role } from "../locators/locator.ts";
import { type QueryLocator, queriesFor } from "../locators/queries.ts";
import type { StepTarget } from "../recording/format.ts";

export interface ElementToFind {
  role: Role;
  element: Element;
  page: WholePage;
  analysis: Analysis;
}

export interface Finder<Query> {
  /** The locator as a query, if it matches only this element under the library's rules. */
  queryFor(locator: QueryLocator, sought: ElementToFind): Query | undefined;
  /** For an element that the server's HTML lacks. `target` has its frames and shadow hosts. */
  bySelector(selector: string, target?: StepTarget, text?: string): Query;
  /** For a step with no recorded page to verify a query on. */
  byText(role: Role, text: string): Query;
  textOf: TextRule;
  ignoresCase?: boolean;
}

/** The most readable query that matches only this element. */
export function locate<Query>(finder: Finder<Query>, sought: ElementToFind) {
  for (const locator of queriesFor(sought.role, sought.element, sought.page, sought.analysis)) {
    const query = finder.queryFor(locator, sought);
    if (query) return { query, locator };
  }
  return undefined;
}
