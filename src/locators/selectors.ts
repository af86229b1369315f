import { DEVELOPMENT_PAGE } from "../analysis/conventions.ts";
import { memoize, memoizeAll } from "../analysis/memo.ts";
import { iconOf } from "../analysis/pages/content.ts";
import { allElements, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { pushedEventOf } from "../analysis/records/attributes.ts";
import { inField } from "../analysis/records/references.ts";
import { ancestors, attribute, childElements, type Element } from "../html/tree.ts";
import { attributeSelector, classSelector, idSelector } from "../selector/escape.ts";
import { parsedSelectors } from "../selector/parsed.ts";
import { TEST_ID_ATTRIBUTES } from "../selector/parts/describe.ts";
import {
  isRecordSegment,
  isStableClass,
  isStableHref,
  isStableId,
  isStableValue,
} from "../selector/parts/stability.ts";

export function tagOf({ name }: Element): string {
  return /^[a-z][a-z\d-]*$/.test(name) ? name : "*";
}

/** Test ids and ids that a developer wrote. */
export const idSelectorsOf = memoizeAll((element: Element, page?: TestPage): string[] => {
  const names = new Set([page?.testId || [], TEST_ID_ATTRIBUTES].flat());
  const testIds = [...names].flatMap((name) => {
    const value = attribute(element, name);
    return value && isStableValue(value) ? [attributeSelector(name, value)] : [];
  });
  const id = attribute(element, "id") ?? "";
  return isStableId(id) ? [...testIds, idSelector(id)] : testIds;
});

/** The test id or id of the nearest ancestor that has one. */
export function anchorOf(element: Element, page: TestPage): string | undefined {
  return ancestors(element).flatMap((each) => idSelectorsOf(each, page))[0];
}

/** Selectors for the element's tag: under the nearest id or test id around `from`, then bare. */
export function inList(element: Element, page: TestPage, from = element): string[] {
  const anchor = anchorOf(from, page);
  return [...(anchor ? [`${anchor} ${tagOf(element)}`] : []), tagOf(element)];
}

export const classesOf = memoize((element: Element): string[] => {
  const names = attribute(element, "class")?.split(/\s+/) ?? [];
  return names.filter(isStableClass).slice(0, 3).map(classSelector);
});

/** Selectors without an ancestor part, best first. They need not be unique. */
export const ownSelectors = memoizeAll((element: Element, page?: TestPage): string[] => {
  return [
    ...idSelectorsOf(element, page),
    ...taggedSelectors(element),
    ...asBlankForm(element, page),
  ];
});

/** Among forms that each edit a record, the one for a new record is the one without an id. */
function asBlankForm({ name, attribs }: Element, page?: TestPage): string[] {
  const isBlank = name === "form" && !("phx-value-id" in attribs);
  const hasOthers = isBlank && page && select(page.root, "form[phx-value-id]").length > 0;
  return hasOthers ? ["form:not([phx-value-id])"] : [];
}

const NAMING_ATTRIBUTES = ["phx-click", "phx-submit", "phx-change", "aria-label", "title", "alt"];

const taggedSelectors = memoize((element: Element): string[] => {
  const tag = tagOf(element);
  const by = (name: string, stable = isStableValue) => {
    const value = attribute(element, name);
    const fit = value && value.length < 80 && !/^[[#]|\p{Cc}/u.test(value) && stable(value);
    return fit ? [attributeSelector(name, value)] : [];
  };
  const ending = /\/([a-z_-]+)$/.exec(attribute(element, "href") ?? "")?.[1];
  const chosen = /^(radio|checkbox|submit)$/.test(element.attribs.type ?? "") || tag === "button";
  const value =
    chosen && !inField(element.attribs.name ?? "", element.attribs.value) ? by("value") : [];
  const conditions = [
    ...by("name"),
    ...value.map((each) => (by("name")[0] ?? "") + each),
    ...NAMING_ATTRIBUTES.flatMap((name) => by(name)),
    ...["href", "action"].flatMap((name) => by(name, isStableHref)),
    ...(ending && !isRecordSegment(ending) ? [attributeSelector("href", `/${ending}`, "$=")] : []),
    ...by("data-method"),
    ...byPushedEvent(element),
    ...("data-phx-component" in element.attribs && tag === "div" ? ["[data-phx-component]"] : []),
  ];
  return [...conditions, "", ...byIcon(element), ...classesOf(element)].map((each) => tag + each);
});

/** `JS.push` writes its event into JSON, among ids that differ from run to run. */
function byPushedEvent(element: Element): string[] {
  const event = pushedEventOf(element);
  return event && isStableValue(event) ? [attributeSelector("phx-click", event, "*=")] : [];
}

function byIcon(element: Element): string[] {
  if (!/^(a|button|label|summary)$/.test(element.name)) return [];
  const [icon] = allElements(element).flatMap((each) => (each !== element && iconOf(each)) || []);
  return icon ? [`:has(${classSelector(icon)})`] : [];
}

export const rankedSelectors = memoize((element: Element) =>
  parsedSelectors(element).filter(
    ({ selector, engines }) =>
      engines.includes("lazyhtml") && !DEVELOPMENT_PAGE.inSelector.test(selector),
  ),
);

export function pathFrom(scope: Element, element: Element): string {
  const chain = [element, ...ancestors(element)];
  const position = (each: Element) => childElements(each.parent as Element).indexOf(each) + 1;
  const steps = chain.slice(0, chain.indexOf(scope)).reverse();
  return steps.map((each) => `${tagOf(each)}:nth-child(${position(each)})`).join(" > ");
}
