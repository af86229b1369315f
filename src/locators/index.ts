import type { Analysis } from "../analysis/index.ts";
import { textRunsIn } from "../analysis/pages/content.ts";
import { only, select, type TextRule } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { rowAround } from "../analysis/records/references.ts";
import type { Element } from "../html/tree.ts";
import { engineReads } from "./engines.ts";
import type { CandidateLocator, LocatorScope, Role } from "./locator.ts";
import { isTextInTest, selectorsWithId } from "./records.ts";
import { MAX_TEXT_RUNS, neighbourSelectors } from "./rows.ts";
import { isRepeated, scopeFor, scopesOf } from "./scopes.ts";
import { ownSelectors, pathFrom, rankedSelectors } from "./selectors.ts";

interface Subject {
  element: Element;
  page: TestPage;
  analysis: Analysis;
  /** The texts to find the element by, best first. */
  texts: string[];
  /** For a library that finds elements by role, in a running app. */
  role?: Role;
}

/** The ways to name an element, most readable first. A new kind of locator is a new entry. */
const STRATEGIES: ((subject: Subject) => Iterable<CandidateLocator>)[] = [
  function* chosenByPerson({ element, page, texts }) {
    const selector = page.chosenSelector;
    if (selector && select(page.root, selector).includes(element))
      yield* withAndWithoutText([selector], texts);
  },
  function* asPartOfPage({ element, page, analysis, role }) {
    const own = role === "element" && !page.chosenSelector && scopeFor(element, page, analysis);
    if (own) yield own.byText ?? { selector: own.selector, text: "" };
  },
  // A running app's table may have gained rows, so even a lone "Edit" is named by its row.
  function* inRowOfRunningApp({ element, page, analysis, texts, role }) {
    if (!role || role === "element" || role === "selector" || page.chosenSelector) return;
    const row = rowAround(element, page)?.element;
    const scope = row && row !== element ? scopeFor(row, page, analysis) : undefined;
    if (scope?.byText && !texts.includes(scope.byText.text))
      yield* texts.map((text) => ({ scope, text }));
  },
  function* inRowOfSetUp({ element, page, analysis, texts }) {
    const row = analysis.existing.setupRowAround(element, page);
    const scope = row && row.element !== element && scopeFor(row.element, page, analysis);
    if (!row || !scope) return;
    const { name } = row.record;
    if (name && texts[0] === name) yield { text: name };
    // A menu item that contains only its link needs no scope.
    if (scope.selector.includes(":has(") && textRunsIn(row.element).length === 1) return;
    yield* texts.map((text) => ({ scope, text }));
    yield* withAndWithoutText(ownSelectors(element, page), texts, { scope });
  },
  function byText({ texts }) {
    return texts.map((text) => ({ text }));
  },
  function* byTextInScope({ element, page, analysis, texts }) {
    for (const scope of texts.length > 0 ? scopesOf(element, page, analysis) : [])
      yield* texts.map((text) => ({ scope, text }));
  },
  function byOwnAttributes({ element, page, texts }) {
    return withAndWithoutText(ownSelectors(element, page), texts);
  },
  function* byOwnAttributesInScope({ element, page, analysis, texts }) {
    for (const scope of scopesOf(element, page, analysis))
      yield* withAndWithoutText(ownSelectors(element, page), texts, { scope });
  },
  function byRecordId({ element, page, analysis, texts }) {
    return withAndWithoutText(selectorsWithId(element, page, analysis), texts);
  },
  function* byNeighbour({ element, page, analysis }) {
    if (page.engine !== "floki") return;
    for (const selector of neighbourSelectors(element, ownSelectors(element, page), analysis))
      yield { selector, text: "" };
  },
  function* byShortSelector({ element, texts }) {
    for (const { selector, fragile } of rankedSelectors(element))
      if (!fragile) yield* withAndWithoutText([selector], texts);
  },
  function* byPosition({ element, page, analysis, texts }) {
    const [scope] = scopesOf(element, page, analysis);
    const paths = rankedSelectors(element).filter(
      ({ kind }) => kind === "position" || kind === "path",
    );
    for (const text of [...texts.slice(0, 1), ""]) {
      if (scope) yield { scope, selector: pathFrom(scope.element, element), text, fragile: true };
      for (const { selector } of paths) yield { selector, text, fragile: true };
    }
  },
];

function withAndWithoutText(selectors: string[], texts: string[], rest?: { scope: LocatorScope }) {
  return [...texts.slice(0, 1), ""].flatMap((text) =>
    selectors.map((selector) => ({ ...rest, selector, text })),
  );
}

/** All locators for an element that the page's selector engine can read, best first. */
export function* locatorsFor(
  element: Element,
  texts: string[],
  page: TestPage,
  analysis: Analysis,
  role?: Role,
) {
  const lasting = texts.filter((text) => isTextInTest(element, text, page, analysis));
  for (const strategy of STRATEGIES) {
    for (const locator of strategy({ element, page, analysis, texts: lasting, role }))
      if (engineReads(selectorOf(locator, "*"), page)) yield locator;
  }
}

/** The best locator for which `works` holds, under a library's rules. */
export function findLocator(
  element: Element,
  texts: string[],
  page: TestPage,
  analysis: Analysis,
  works: (locator: CandidateLocator) => boolean,
): CandidateLocator | undefined {
  for (const each of locatorsFor(element, texts, page, analysis)) if (works(each)) return each;
  return undefined;
}

/** The locator as one selector, for calls that take no scope. */
export function selectorOf({ scope, selector }: CandidateLocator, fallback: string): string {
  return [scope?.selector, selector ?? fallback].filter(Boolean).join(" ");
}

/** The best selector, its scope included, that matches only this element below `root`. */
export function uniqueLocator(
  element: Element,
  page: TestPage,
  analysis: Analysis,
  root = page.root,
): (CandidateLocator & { selector: string }) | undefined {
  const asRow = isRepeated(element) && !page.chosenSelector && scopeFor(element, page, analysis);
  if (asRow) return { selector: asRow.selector, text: "" };
  const found = findLocator(element, [], page, analysis, ({ scope, selector = "*" }) => {
    const within = scope?.element ?? root;
    return only(select(within, selector).filter((each) => each !== within)) === element;
  });
  return found && { ...found, selector: selectorOf(found, "*") };
}

/** The texts that a user would identify an element by, best first, without ids, times or counts. */
export function wordsOf(element: Element, textOf: TextRule, { stableText }: Analysis): string[] {
  const whole = textOf(element);
  // An arrow or an icon's glyph is not part of the name.
  const plain = whole.replace(/^[^\p{L}\p{N}]+ | [^\p{L}\p{N}]+$/gu, "");
  const runs = textRunsIn(element).map(({ text }) => text);
  const all = [plain, whole, ...runs.slice(0, MAX_TEXT_RUNS)];
  const texts = [
    ...all.map((text) => stableText.of(text).replace(/ ?[(#:]$/, "")),
    ...all.map((text) => stableText.of(text, true)),
  ];
  return [...new Set(texts)].filter((text) => text && whole.includes(text));
}
