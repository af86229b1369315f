import type { Element } from "../../html/tree.ts";
import type { Query } from "../../page/find.ts";
import { clickableNamer, fieldNamer } from "../../page/names.ts";
import { visibleText } from "../../page/text.ts";
import { cssString } from "../../selector/escape.ts";
import { phrasesIn } from "../evidence/content.ts";
import type { Evidence } from "../evidence/index.ts";
import { rowAround } from "../evidence/references.ts";
import { ladder, wordsOf } from "../ladder/index.ts";
import { type Scope, scopeSelector } from "../ladder/scopes.ts";
import { tagOf } from "../ladder/selectors.ts";
import { perQuestion } from "../memo.ts";
import type { Gesture } from "./calls.ts";
import type { WholePage } from "./whole-page.ts";

export type Words = Query & { text?: string };

/** One rung of the ladder, with text as text where the Elixir targets put it in a selector. */
interface Rung {
  scope?: Words & { element: Element };
  query: Words;
  fragile?: boolean;
}

export function isFieldVerb(verb: Gesture): boolean {
  return ["fillIn", "select", "check", "uncheck", "choose", "upload"].includes(verb);
}

export function* rungs(
  verb: Gesture,
  element: Element,
  page: WholePage,
  evidence: Evidence,
): Generator<Rung> {
  const texts = textsOf(verb, element, evidence);
  const needsSelector = !isFieldVerb(verb) && verb !== "clickLink" && verb !== "clickButton";
  const asRow = verb === "click" && !page.chosen && scopeSelector(element, page, evidence);
  if (asRow) yield { query: wordsIn({ selector: asRow, element }, evidence) };
  if (!needsSelector && !page.chosen) yield* inItsRow(element, texts, page, evidence);

  for (const { scope, selector, text, fragile } of ladder(element, texts, page, evidence)) {
    const query = {
      selector: selector ?? (needsSelector ? tagOf(element) : undefined),
      text: text || undefined,
    };
    yield {
      scope: scope && { ...wordsIn(scope, evidence), element: scope.element },
      query,
      fragile,
    };
  }
}

/** A running app's table may hold more rows than it did, so a lone "Edit" is named by its row too. */
function inItsRow(element: Element, texts: string[], page: WholePage, evidence: Evidence): Rung[] {
  const row = rowAround(element, page.root)?.element;
  const selector = row && row !== element && scopeSelector(row, page, evidence);
  if (!selector) return [];
  const scope = { ...wordsIn({ selector, element: row }, evidence), element: row };
  if (!scope.text || texts.includes(scope.text)) return [];
  return texts.map((text) => ({ scope, query: { text } }));
}

function textsOf(verb: Gesture, element: Element, evidence: Evidence): string[] {
  const words = (name: string) => wordsOf(element, () => name, evidence);
  if (verb === "click") return words(visibleText(element));
  if (verb === "press" || verb === "fillForm") return [];
  return [...new Set(captionsOf(element, isFieldVerb(verb)).flatMap(words))];
}

const captionsOf = perQuestion((element: Element, isField: boolean): string[] => {
  const { shown, other } = (isField ? fieldNamer : clickableNamer)(element)(element);
  return [...shown, ...other];
});

function wordsIn({ selector, element }: Scope, { wording }: Evidence): Words {
  const [, kind, test = ""] = /^(.*?)(?::has\([^:]*)?:lexbor-contains\((.*)/s.exec(selector) ?? [];
  if (kind === undefined) return { selector };
  const texts = phrasesIn(element).map(({ text }) => wording.lasting(text, true));
  return { selector: kind, text: texts.find((text) => test.startsWith(cssString(text))) };
}
