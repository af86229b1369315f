// How the session API finds elements. This calls the same finders as the session itself.

import { memoize, memoizeAll } from "../analysis/memo.ts";
import type { AnyNode } from "../html/tree.ts";
import type { Role } from "../locators/locator.ts";
import { isFieldRole, type TextQuery } from "../locators/queries.ts";
import { findButton, findElement, findField, findLink, onlyMatch } from "../page/find.ts";
import { visibleText } from "../page/text.ts";
import type { Finder } from "./finder.ts";

export interface SessionQuery extends TextQuery {
  scope?: TextQuery;
  /** The enclosing shadow hosts, outermost first. The selector applies in the last one's root. */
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

  queryFor({ scope, selector, text }, { role, element, page: { tree } }) {
    if (scope && find(tree, "element", scope.selector, scope.text) !== scope.element)
      return undefined;
    if (find(scope?.element ?? tree, role, selector, text) !== element) return undefined;
    return { scope: scope && { selector: scope.selector, text: scope.text }, selector, text };
  },
};
