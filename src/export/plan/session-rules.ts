import type { AnyNode } from "../../html/tree.ts";
import type { FieldKind } from "../../page/controls.ts";
import {
  findButton,
  findElement,
  findField,
  findLink,
  type Lookup,
  onlyMatch,
  type Query,
} from "../../page/find.ts";
import { visibleText } from "../../page/text.ts";
import { perNode, perQuestion } from "../memo.ts";
import type { Call, Gesture, Rules } from "./calls.ts";
import { isFieldVerb, rungs, type Words } from "./rungs.ts";

export interface SessionPlace {
  scope?: Words;
  query: Words;
}

const field = (kind: FieldKind) => (root: AnyNode, query: Query) => findField(root, query, kind);

/** The very finders that the session runs for each verb. */
const FINDERS: Record<Gesture, (root: AnyNode, query: Query) => Lookup> = {
  clickLink: findLink,
  clickButton: findButton,
  click: findElement,
  press: findElement,
  fillForm: findElement,
  fillIn: field("text"),
  select: field("select"),
  check: field("checkbox"),
  uncheck: field("checkbox"),
  choose: field("radio"),
  upload: field("file"),
};

const found = perQuestion((root: AnyNode, verb: Gesture, selector?: string, text?: string) =>
  onlyMatch(FINDERS[verb](root, { selector, text })),
);
const textOf = perNode(visibleText);

export function sessionRules(browser: boolean): Rules<SessionPlace> {
  return {
    browser,
    bySelector: (selector) => ({ query: { selector } }),
    byWords: (_verb, text) => ({ query: { text } }),
    textOf,

    locate(verb, element, page, evidence) {
      for (const { scope, query, fragile } of rungs(verb, element, page, evidence)) {
        if (scope && found(page.tree, "click", scope.selector, scope.text) !== scope.element)
          continue;
        if (found(scope?.element ?? page.tree, verb, query.selector, query.text) !== element)
          continue;
        return {
          place: { scope: scope && { selector: scope.selector, text: scope.text }, query },
          fragile,
          ...query,
        };
      }
      return undefined;
    },
  };
}

/** A call's arguments, and the argument of the `within` around it, in their shortest form. */
export function sessionArguments({ verb, place, args }: Call<SessionPlace>) {
  if (!place) return { args };
  const byWords = isFieldVerb(verb as Gesture) || verb === "clickLink" || verb === "clickButton";
  const { scope, query } = place;
  const locator = byWords ? (query.selector === undefined ? query.text : query) : shortest(query);
  return { scope: scope && shortest(scope), args: [locator, ...args] };
}

function shortest(query: Words) {
  return query.text === undefined ? query.selector : query;
}
