import type { Rules } from "../../export/plan/calls.ts";
import { type SessionPlace, sessionRules } from "../../export/plan/session-rules.ts";
import { cssPath } from "../../html/position.ts";
import type { Document, Element } from "../../html/tree.ts";
import { visibleText } from "../../page/text.ts";
import { queryRoot } from "../dom/shadow.ts";
import type { Scope } from "../scope.ts";
import { one } from "../scope.ts";
import { locateElement } from "../steps/locate.ts";

export interface Place extends SessionPlace {
  /** The shadow hosts around it, outermost first. Its selector holds in the last one's root. */
  hosts?: string[];
}

/** In a browser, a replay goes where a written chain cannot: into frames, shadow roots and tabs. */
export function replayRules(inBrowser: boolean): Rules<Place> {
  const rules: Rules<Place> = sessionRules(inBrowser);
  if (!inBrowser) return rules;
  return { ...rules, inside: ({ hosts = [] }, selector) => ({ query: { selector }, hosts }) };
}

/** Waits for each place's element, and gives a selector that finds it alone on the page as it is. */
export async function pinned(scope: Scope, ...places: Place[]): Promise<string[]> {
  let paths: string[] = [];
  await scope.until(() => {
    paths = places.map((place) => cssPath(elementAt(scope, place)));
  });
  return paths;
}

function elementAt(scope: Scope, { scope: around, query, hosts }: Place): Element {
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
