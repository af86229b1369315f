import { cssPath } from "../../html/api/position.ts";
import type { Document, Element } from "../../html/tree.ts";
import type { SessionQuery } from "../../libraries/session.ts";
import { visibleText } from "../../page/text.ts";
import { queryRoot } from "../dom/shadow.ts";
import { one, type Scope } from "../scope.ts";
import { locateElement } from "../steps/locate.ts";

/** Waits for each locator's element, and returns a selector that matches only it right now. */
export async function uniqueSelectors(
  scope: Scope,
  ...locators: SessionQuery[]
): Promise<string[]> {
  let paths: string[] = [];
  await scope.until(() => {
    paths = locators.map((locator) => cssPath(elementAt(scope, locator)));
  });
  return paths;
}

export function elementAt(scope: Scope, { scope: around, hosts, ...query }: SessionQuery): Element {
  if (!hosts || !query.selector)
    return locateElement((around ? scope.within(around) : scope).root, query);
  const host = hosts.reduce<Document | Element>(
    (holder, selector) => onlyIn(holder, "shadow host", selector),
    scope.page.tree,
  );
  return onlyIn(host, "element", query.selector);
}

function onlyIn(holder: Document | Element, noun: string, selector: string): Element {
  const matches = queryRoot(holder, selector);
  const namesOf = (element: Element) => ({ shown: [visibleText(element)], other: [] });
  return one(noun, { selector }, { matches, candidates: matches, namesOf });
}
