import { matcher } from "../html/query.ts";
import {
  ancestors,
  attribute,
  childElements,
  type Element,
  elementsIn,
  parentElement,
  rootOf,
} from "../html/tree.ts";
import { TEST_ID_ATTRIBUTES } from "../selector/describe.ts";
import { attributeSelector, classSelector, idSelector } from "../selector/escape.ts";
import { parsedSelectors } from "../selector/parsed.ts";
import {
  isRecordSegment,
  isStableClass,
  isStableHref,
  isStableId,
  isStableValue,
} from "../selector/stability.ts";
import { tagOf, textSelectors } from "./by-text.ts";
import { phrasesIn } from "./evidence/content.ts";
import type { Evidence } from "./evidence/index.ts";
import { allElements, perNode, perQuestion, type TestPage } from "./evidence/pages.ts";
import { byNeighbour, flokiReads } from "./floki/selectors.ts";

/** A part of the page that a person would name: a form, a row, a dialog, a landmark. */
export interface Scope {
  selector: string;
  element: Element;
}

/** One way to point at an element. Each target decides whether it works under its own rules. */
export interface Locator {
  scope?: Scope;
  /** Absent where the call's own default is meant. */
  selector?: string;
  /** Empty where the selector does it all. */
  text: string;
  /** It rests on the element's position. */
  fragile?: boolean;
}

const LANDMARK = /^(form|dialog|nav|main|header|footer|aside|table|section|fieldset|article)$/;
const REPEATED = /^(tr|li|article|section|fieldset|form|details)$/;
/** Bounds on the search, so that a deep or wordy page costs no more than a plain one. */
const MOST_SCOPES = 8;
const MOST_PHRASES = 6;

/** The elements that match, `root` included. None if the selector is not valid. */
export const select = perQuestion((root: Element, selector: string): readonly Element[] => {
  try {
    return allElements(root).filter(matcher(selector));
  } catch {
    return [];
  }
});

export function only<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** Ways to point at an element, most readable first. `texts` are the words it is known by. */
export function* ladder(element: Element, texts: string[], page: TestPage, evidence: Evidence) {
  for (const locator of rungs(element, texts, page, evidence)) {
    if (!page.floki || flokiReads(joined(locator, "*"))) yield locator;
  }
}

function* rungs(
  element: Element,
  texts: string[],
  page: TestPage,
  evidence: Evidence,
): Generator<Locator> {
  if (page.chosen && select(page.root, page.chosen).includes(element)) {
    for (const text of [...texts.slice(0, 1), ""]) yield { selector: page.chosen, text };
  }
  for (const text of texts) yield { text };
  const scopes: Scope[] = [];
  for (const scope of scopesOf(element, page, evidence)) {
    scopes.push(scope);
    for (const text of texts) yield { scope, text };
  }
  const own = ownSelectors(element, page);
  const withAndWithout = [...texts.slice(0, 1), ""];
  for (const text of withAndWithout) for (const selector of own) yield { selector, text };
  for (const scope of scopes) {
    for (const text of withAndWithout) for (const selector of own) yield { scope, selector, text };
  }
  const beside = page.floki === "only" ? byNeighbour(element, own, evidence.wording) : [];
  for (const selector of beside) yield { selector, text: "" };
  const ranked = rankedSelectors(element);
  for (const { selector } of ranked.filter(({ fragile }) => !fragile)) {
    for (const text of withAndWithout) yield { selector, text };
  }
  const [row] = scopes;
  for (const text of withAndWithout) {
    if (row) yield { scope: row, selector: pathFrom(row.element, element), text, fragile: true };
    for (const { selector, kind } of ranked) {
      if (kind === "position" || kind === "path") yield { selector, text, fragile: true };
    }
  }
}

const rankedSelectors = perNode((element: Element) =>
  parsedSelectors(element).filter(
    ({ selector, engines }) =>
      engines.includes("lazyhtml") && !/data-phx-loc|\/dev\//.test(selector),
  ),
);

function pathFrom(scope: Element, element: Element): string {
  const chain = [element, ...ancestors(element)];
  const place = (each: Element) => childElements(each.parent as Element).indexOf(each) + 1;
  const steps = chain.slice(0, chain.indexOf(scope)).reverse();
  return steps.map((each) => `${tagOf(each)}:nth-child(${place(each)})`).join(" > ");
}

/** Test ids and ids that a developer wrote. */
export function namesOf(element: Element, page?: TestPage): string[] {
  return namesWith(element, page?.testId ?? "");
}

const namesWith = perQuestion((element: Element, testId: string): string[] => {
  const names = new Set([testId || [], TEST_ID_ATTRIBUTES].flat());
  const testIds = [...names].flatMap((name) => {
    const value = attribute(element, name);
    return value && isStableValue(value) ? [attributeSelector(name, value)] : [];
  });
  const id = attribute(element, "id") ?? "";
  return isStableId(id) ? [...testIds, idSelector(id)] : testIds;
});

export const classesOf = perNode((element: Element): string[] => {
  const names = attribute(element, "class")?.split(/\s+/) ?? [];
  return names.filter(isStableClass).slice(0, 3).map(classSelector);
});

/** Selectors that say only what the element itself is, best first. They need not be unique. */
export function ownSelectors(element: Element, page?: TestPage): string[] {
  return [...namesOf(element, page), ...taggedSelectors(element)];
}

const taggedSelectors = perNode((element: Element): string[] => {
  const tag = tagOf(element);
  const by = (name: string, stable = isStableValue) => {
    const value = attribute(element, name);
    const fit = value && value.length < 80 && !/^[[#]|\p{Cc}/u.test(value) && stable(value);
    return fit ? [attributeSelector(name, value)] : [];
  };
  const ending = /\/([a-z_-]+)$/.exec(attribute(element, "href") ?? "")?.[1];
  const chosen = /^(radio|checkbox|submit)$/.test(element.attribs.type ?? "") || tag === "button";
  const value = chosen && !/_ids?\]?(\[\])?$/.test(element.attribs.name ?? "") ? by("value") : [];
  const conditions = [
    ...by("name"),
    ...value.map((each) => (by("name")[0] ?? "") + each),
    ...["phx-click", "phx-submit", "phx-change", "aria-label", "title"].flatMap((name) => by(name)),
    ...["href", "action"].flatMap((name) => by(name, isStableHref)),
    ...(ending && !isRecordSegment(ending) ? [attributeSelector("href", `/${ending}`, "$=")] : []),
    ...by("data-method"),
  ];
  return [...conditions, "", ...classesOf(element)].map((each) => tag + each);
});

/** Nearest first. Each selector matches its element alone, among the rows that the test has. */
function* scopesOf(element: Element, page: TestPage, evidence: Evidence): Generator<Scope> {
  const around = ancestors(element).filter(
    (each) => each.parent && each !== page.root && !/^(html|body|a|label|button)$/.test(each.name),
  );
  const meaningful = around.filter(
    (each) =>
      namesOf(each, page)[0] || LANDMARK.test(each.name) || each.attribs.role || isRepeated(each),
  );
  for (const each of meaningful.slice(0, MOST_SCOPES)) {
    const selector = scopeSelector(each, page, evidence);
    if (selector) yield { selector, element: each };
  }
}

function isRepeated(element: Element): boolean {
  if (REPEATED.test(element.name)) return true;
  const { name, attribs, parent } = element;
  if (!parent || /^(td|th|span)$/.test(name)) return false;
  if (/\d/.test(attribs.id ?? "") && !attribs.id?.startsWith("phx-")) return true;
  const isTwin = (each: Element) => each.name === name && each.attribs.class === attribs.class;
  return childElements(parent).some((each) => each !== element && isTwin(each));
}

/** LazyHTML ignores the case of ids. */
const hasOwnId = perNode((element: Element) => {
  const id = element.attribs.id?.toLowerCase();
  return !!only(elementsIn(rootOf(element), (each) => each.attribs.id?.toLowerCase() === id));
});

export function scopeSelector(element: Element, page: TestPage, evidence: Evidence) {
  const { root } = page;
  const isAlone = (selector: string) =>
    only(select(root, selector)) === element && (!selector.startsWith("#") || hasOwnId(element));
  const role = element.attribs.role && attributeSelector("role", element.attribs.role);
  const named = LANDMARK.test(element.name) ? ownSelectors(element, page) : namesOf(element, page);
  const plain = [...named, ...(role ? [role] : [])].find(isAlone);
  if (plain || page.floki || !isRepeated(element)) return plain;

  const byText = textSelectors(element, kindsOf(element, page), page, evidence);
  const others = (selector: string) => select(root, selector).filter((each) => each !== element);
  const holds = (selector: string) => select(element, selector).includes(element);
  // A look-alike from the developer's database will not be in the test's.
  const isAloneInTest = (selector: string) =>
    holds(selector) && others(selector).every((each) => evidence.records.isForeign(each, page));
  return (
    byText.find(isAlone) ??
    (evidence.records.isForeign(element, page) ? undefined : byText.find(isAloneInTest))
  );
}

/** What a repeated element is, without saying which one. */
function kindsOf(row: Element, page: TestPage): string[] {
  const parent = row.name === "div" ? parentElement(row) : undefined;
  const anchors = parent ? namesOf(parent, page).slice(0, 1) : [];
  return [tagOf(row), ...classesOf(row).slice(0, 1), ...anchors.map((each) => `${each} > div`)];
}

/** The locator as one selector, for calls that take no scope. */
export function joined({ scope, selector }: Locator, fallback: string): string {
  return [scope?.selector, selector ?? fallback].filter(Boolean).join(" ");
}

/** The best selector, its scope included, that matches only this element below `root`. */
export function uniquely(
  element: Element,
  page: TestPage,
  evidence: Evidence,
  root = page.root,
): (Locator & { selector: string }) | undefined {
  const own =
    isRepeated(element) && !page.chosen ? scopeSelector(element, page, evidence) : undefined;
  if (own) return { selector: own, text: "" };
  for (const locator of ladder(element, [], page, evidence)) {
    const within = locator.scope?.element ?? root;
    const found = select(within, locator.selector ?? "*").filter((each) => each !== within);
    if (only(found) === element) return { ...locator, selector: joined(locator, "*") };
  }
  return undefined;
}

/** The words that a person knows an element by, best first, without ids, times or counts. */
export function wordsOf(
  element: Element,
  textOf: (element: Element) => string,
  { wording }: Evidence,
): string[] {
  const whole = textOf(element);
  // An arrow or an icon's glyph is not part of the name.
  const plain = whole.replace(/^[^\p{L}\p{N}]+ | [^\p{L}\p{N}]+$/gu, "");
  const phrases = phrasesIn(element).map(({ text }) => text);
  const all = [plain, whole, ...phrases.slice(0, MOST_PHRASES)];
  const texts = [
    ...all.map((text) => wording.lasting(text).replace(/ ?[(#:]$/, "")),
    ...all.map((text) => wording.lasting(text, true)),
  ];
  return [...new Set(texts)].filter((text) => text && whole.includes(text));
}
