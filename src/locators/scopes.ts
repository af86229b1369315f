import type { Analysis } from "../analysis/index.ts";
import { memoize, memoizeAll } from "../analysis/memo.ts";
import { only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import {
  ancestors,
  childElements,
  type Element,
  elementsIn,
  parentElement,
  rootOf,
} from "../html/tree.ts";
import { attributeSelector } from "../selector/escape.ts";
import { namesRows } from "./engines.ts";
import type { LocatorScope } from "./locator.ts";
import { rowSelector } from "./records.ts";
import { rowScopes } from "./rows.ts";
import { classesOf, idSelectorsOf, ownSelectors, tagOf } from "./selectors.ts";

const LANDMARK = /^(form|dialog|nav|main|header|footer|aside|table|section|fieldset|article)$/;

const REPEATED = /^(tr|li|article|section|fieldset|form|details)$/;
/** Bounds the search on a deeply nested page. */
const MAX_SCOPES = 8;

/** Nearest first. Each selector is unique among the rows that the test will have. */
export function* scopesOf(
  element: Element,
  page: TestPage,
  analysis: Analysis,
): Generator<LocatorScope> {
  for (const each of partsAround(element, page)) {
    const scope = scopeFor(each, page, analysis);
    if (scope) yield scope;
  }
}

const partsAround = memoizeAll((element: Element, page: TestPage): Element[] =>
  ancestors(element)
    .filter(
      (each) =>
        each.parent && each !== page.root && !/^(html|body|a|label|button)$/.test(each.name),
    )
    .filter(
      (each) =>
        idSelectorsOf(each, page)[0] ||
        LANDMARK.test(each.name) ||
        each.attribs.role ||
        isRepeated(each),
    )
    .slice(0, MAX_SCOPES),
);

export const isRepeated = memoize((element: Element): boolean => {
  if (REPEATED.test(element.name)) return true;
  const { name, attribs, parent } = element;
  if (!parent || /^(td|th|span)$/.test(name)) return false;
  if (/\d/.test(attribs.id ?? "") && !attribs.id?.startsWith("phx-")) return true;
  const isTwin = (each: Element) => each.name === name && each.attribs.class === attribs.class;
  return childElements(parent).some((each) => each !== element && isTwin(each));
});

/** LazyHTML ignores the case of ids. */
const hasOwnId = memoize((element: Element) => {
  const id = element.attribs.id?.toLowerCase();
  return !!only(elementsIn(rootOf(element), (each) => each.attribs.id?.toLowerCase() === id));
});

function isAlone(selector: string, element: Element, { root }: TestPage): boolean {
  return (
    only(select(root, selector)) === element && (!selector.startsWith("#") || hasOwnId(element))
  );
}

const plainSelector = memoizeAll((element: Element, page: TestPage) => {
  const role = element.attribs.role && attributeSelector("role", element.attribs.role);
  const named = LANDMARK.test(element.name)
    ? ownSelectors(element, page)
    : idSelectorsOf(element, page);
  return [...named, ...(role ? [role] : [])].find((each) => isAlone(each, element, page));
});

export function scopeFor(
  element: Element,
  page: TestPage,
  analysis: Analysis,
): LocatorScope | undefined {
  const selector = rowSelector(element, page, analysis) ?? plainSelector(element, page);
  if (selector) return { element, selector };
  if (!namesRows(page) || !isRepeated(element)) return undefined;

  const scopes = rowScopes(element, siblingSelectors(element, page), page, analysis);
  const isExisting = (each: Element) =>
    analysis.records.isExisting(each, page) && !analysis.existing.setupRowAround(each, page);
  // Rows from the developer's database will not be in the test, so they may match too.
  const isAloneInTest = ({ selector }: LocatorScope) =>
    only(select(page.root, selector).filter((each) => !isExisting(each))) === element;
  return (
    scopes.find(({ selector }) => isAlone(selector, element, page)) ?? scopes.find(isAloneInTest)
  );
}

/** Selectors that match this row and its siblings. */
function siblingSelectors(row: Element, page: TestPage): string[] {
  const parent = row.name === "div" ? parentElement(row) : undefined;
  const anchors = parent ? idSelectorsOf(parent, page).slice(0, 1) : [];
  const prefix = /^[a-z][a-z_-]*[-_](?=\d|[\da-f]{8}-)/i.exec(row.attribs.id ?? "")?.[0];
  return [
    tagOf(row),
    ...classesOf(row).slice(0, 1),
    ...anchors.map((each) => `${each} > div`),
    ...(prefix ? [tagOf(row) + attributeSelector("id", prefix, "^=")] : []),
  ];
}
