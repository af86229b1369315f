import type { Rules } from "../../export/plan/calls.ts";
import { type SessionPlace, sessionRules } from "../../export/plan/session-rules.ts";
import { cssPath } from "../../html/position.ts";
import type { Document, Element } from "../../html/tree.ts";
import { visibleText } from "../../page/text.ts";
import { queryRoot } from "../dom/shadow.ts";
import type { Scope } from "../scope.ts";
import { one } from "../scope.ts";
import { locateElement } from "../steps/locate.ts";

export interface ReplayLocator extends SessionPlace {
  /** The shadow hosts around the element, outermost first. The selector applies in the last. */
  hosts?: string[];
}

/** Unlike an exported session test, a replay in a browser can enter frames, shadow roots and tabs. */
export function replayRules(inBrowser: boolean): Rules<ReplayLocator> {
  const rules: Rules<ReplayLocator> = sessionRules(inBrowser);
  if (!inBrowser) return rules;
  return { ...rules, inside: ({ hosts = [] }, selector) => ({ query: { selector }, hosts }) };
}

/** Waits for each locator's element, and returns a selector that matches only it right now. */
export async function uniqueSelectors(
  scope: Scope,
  ...locators: ReplayLocator[]
): Promise<string[]> {
  let paths: string[] = [];
  await scope.until(() => {
    paths = locators.map((locator) => cssPath(elementAt(scope, locator)));
  });
  return paths;
}

function elementAt(scope: Scope, { scope: around, query, hosts }: ReplayLocator): Element {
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
