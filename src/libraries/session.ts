// How the session API finds elements: by the very finders that it runs.

import type { Analysis } from "../analysis/index.ts";
import { memoize, memoizeAll } from "../analysis/memo.ts";
import type { TextRule } from "../analysis/pages/select.ts";
import type { WholePage } from "../analysis/pages/whole-page.ts";
import type { AnyNode, Element } from "../html/tree.ts";
import type { Role } from "../locators/locator.ts";
import { isFieldRole, type QueryLocator, queriesFor, type TextQuery } from "../locators/queries.ts";
import { findButton, findElement, findField, findLink, onlyMatch } from "../page/find.ts";
import { visibleText } from "../page/text.ts";
import type { StepTarget } from "../recording/format.ts";

/** How a library that repeats gestures finds an element. `Query` is its way to name one. */
export interface Finder<Query> {
  /** The most readable query that finds this element alone. */
  locate(
    role: Role,
    element: Element,
    page: WholePage,
    analysis: Analysis,
  ): Located<Query> | undefined;
  /** For an element that the server's HTML lacks. `target` has its frames and shadow hosts. */
  bySelector(selector: string, target?: StepTarget, text?: string): Query;
  /** For a step that has no page to prove it on. */
  byText(role: Role, text: string): Query;
  textOf: TextRule;
  /** Whether it compares text in any case. */
  ignoresCase?: boolean;
}

interface Located<Query> {
  query: Query;
  locator: QueryLocator;
}

export interface SessionQuery extends TextQuery {
  scope?: TextQuery;
  /** The shadow hosts around it, outermost first. Its selector holds in the last one's root. */
  hosts?: string[];
}

const find = memoizeAll((root: AnyNode, role: Role, selector?: string, text?: string) => {
  const query = { selector, text };
  if (isFieldRole(role)) return onlyMatch(findField(root, query, role));
  const finder = role === "link" ? findLink : role === "button" ? findButton : findElement;
  return onlyMatch(finder(root, query));
});

export const sessionFinder: Finder<SessionQuery> = {
  bySelector: (selector, target, text) => ({ selector, text, hosts: target?.hosts }),
  byText: (_role, text) => ({ text }),
  textOf: memoize(visibleText),

  locate(role, element, page, analysis) {
    for (const locator of queriesFor(role, element, page, analysis)) {
      const { scope, selector, text } = locator;
      if (scope && find(page.tree, "element", scope.selector, scope.text) !== scope.element)
        continue;
      if (find(scope?.element ?? page.tree, role, selector, text) !== element) continue;
      const around = scope && { selector: scope.selector, text: scope.text };
      return { query: { scope: around, selector, text }, locator };
    }
    return undefined;
  },
};
