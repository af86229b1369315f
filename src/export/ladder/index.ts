import type { Element } from "../../html/tree.ts";
import { phrasesIn } from "../evidence/content.ts";
import type { Evidence } from "../evidence/index.ts";
import type { TestPage } from "../evidence/pages.ts";
import { byNeighbour, flokiReads } from "../floki/selectors.ts";
import { only, select } from "../select.ts";
import { MOST_PHRASES } from "./by-text.ts";
import { isRepeated, type Scope, scopeSelector, scopesOf } from "./scopes.ts";
import { ownSelectors, pathFrom, rankedSelectors } from "./selectors.ts";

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
