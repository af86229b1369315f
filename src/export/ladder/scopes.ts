import {
  ancestors,
  childElements,
  type Element,
  elementsIn,
  parentElement,
  rootOf,
} from "../../html/tree.ts";
import { attributeSelector } from "../../selector/escape.ts";
import type { Evidence } from "../evidence/index.ts";
import type { TestPage } from "../evidence/pages.ts";
import { perNode, perQuestion } from "../memo.ts";
import { only, select } from "../select.ts";
import { textSelectors } from "./by-text.ts";
import { classesOf, namesOf, ownSelectors, tagOf } from "./selectors.ts";

/** A part of the page that a person would name: a form, a row, a dialog, a landmark. */
export interface Scope {
  selector: string;
  element: Element;
}

const LANDMARK = /^(form|dialog|nav|main|header|footer|aside|table|section|fieldset|article)$/;

const REPEATED = /^(tr|li|article|section|fieldset|form|details)$/;
/** Bounds the search, so that a deep page costs no more than a plain one. */
const MOST_SCOPES = 8;

/** Nearest first. Each selector matches its element alone, among the rows that the test has. */
export function* scopesOf(element: Element, page: TestPage, evidence: Evidence): Generator<Scope> {
  for (const each of partsAround(element, page)) {
    const selector = scopeSelector(each, page, evidence);
    if (selector) yield { selector, element: each };
  }
}

const partsAround = perQuestion((element: Element, page: TestPage): Element[] =>
  ancestors(element)
    .filter(
      (each) =>
        each.parent && each !== page.root && !/^(html|body|a|label|button)$/.test(each.name),
    )
    .filter(
      (each) =>
        namesOf(each, page)[0] || LANDMARK.test(each.name) || each.attribs.role || isRepeated(each),
    )
    .slice(0, MOST_SCOPES),
);

export const isRepeated = perNode((element: Element): boolean => {
  if (REPEATED.test(element.name)) return true;
  const { name, attribs, parent } = element;
  if (!parent || /^(td|th|span)$/.test(name)) return false;
  if (/\d/.test(attribs.id ?? "") && !attribs.id?.startsWith("phx-")) return true;
  const isTwin = (each: Element) => each.name === name && each.attribs.class === attribs.class;
  return childElements(parent).some((each) => each !== element && isTwin(each));
});

/** LazyHTML ignores the case of ids. */
const hasOwnId = perNode((element: Element) => {
  const id = element.attribs.id?.toLowerCase();
  return !!only(elementsIn(rootOf(element), (each) => each.attribs.id?.toLowerCase() === id));
});

function isAlone(selector: string, element: Element, { root }: TestPage): boolean {
  return (
    only(select(root, selector)) === element && (!selector.startsWith("#") || hasOwnId(element))
  );
}

const plainSelector = perQuestion((element: Element, page: TestPage) => {
  const role = element.attribs.role && attributeSelector("role", element.attribs.role);
  const named = LANDMARK.test(element.name) ? ownSelectors(element, page) : namesOf(element, page);
  return [...named, ...(role ? [role] : [])].find((each) => isAlone(each, element, page));
});

export function scopeSelector(element: Element, page: TestPage, evidence: Evidence) {
  const plain = plainSelector(element, page);
  if (plain || page.floki || !isRepeated(element)) return plain;

  const byText = textSelectors(element, kindsOf(element, page), page, evidence);
  const others = (selector: string) =>
    select(page.root, selector).filter((each) => each !== element);
  const holds = (selector: string) => select(element, selector).includes(element);
  // A look-alike from the developer's database will not be in the test's.
  const isAloneInTest = (selector: string) =>
    holds(selector) && others(selector).every((each) => evidence.records.isForeign(each, page));
  return (
    byText.find((each) => isAlone(each, element, page)) ??
    (evidence.records.isForeign(element, page) ? undefined : byText.find(isAloneInTest))
  );
}

/** What a repeated element is, without saying which one. */
function kindsOf(row: Element, page: TestPage): string[] {
  const parent = row.name === "div" ? parentElement(row) : undefined;
  const anchors = parent ? namesOf(parent, page).slice(0, 1) : [];
  return [tagOf(row), ...classesOf(row).slice(0, 1), ...anchors.map((each) => `${each} > div`)];
}
