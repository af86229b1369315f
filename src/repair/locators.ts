// Candidate locators for a broken call: first the smallest changes to what the user wrote, then the
// planner's locators in their usual order. So a new kind of locator needs no change here.
import { stringify } from "css-what";
import { analyze } from "../analysis/index.ts";
import { plainText } from "../analysis/pages/content.ts";
import { labelsIn, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { ancestors, type Element } from "../html/tree.ts";
import { phoenixText } from "../libraries/phoenix-test/text.ts";
import { locatorsFor, selectorOf, wordsOf } from "../locators/index.ts";
import { scopesOf } from "../locators/scopes.ts";
import { ownSelectors } from "../locators/selectors.ts";
import { VERSION } from "../recording/format.ts";
import { attributeSelector, idSelector } from "../selector/escape.ts";
import { isField } from "./profile.ts";
import type { Query } from "./query.ts";
import { compoundsOf, renameOf } from "./scores/selector.ts";
import { termsOf } from "./terms.ts";

export type QueryParts = Pick<Query, "scope" | "selector" | "text">;

/** `ids` are values that the test interpolates, such as the id of its record. */
export function* locatorsOf(
  element: Element,
  query: Query,
  page: TestPage,
  ids: string[],
): Generator<QueryParts> {
  const analysis = analyze({ version: VERSION, title: "", steps: [], pages: {} });
  const textOf =
    query.role === "element" || (page.live && query.role === "link") ? plainText : phoenixText;
  const words = isField(query.role)
    ? (labelsIn(page.root).get(element) ?? []).map(phoenixText)
    : element.name === "input"
      ? [element.attribs.value ?? ""]
      : [
          ...ids.filter((id) => textOf(element).includes(id)).map(() => textOf(element)),
          ...wordsOf(element, textOf, analysis),
        ];
  const texts = query.text === undefined ? [undefined] : [query.text, ...words];
  const { scope, selector } = query;
  const renamed = (old?: string) => old && renamedIn(old, element, page.root)?.selector;

  const near = [renamed(scope) ?? scope, renamed(selector) ?? selector] as const;
  for (const text of texts) yield { scope: near[0], selector: near[1], text };

  const rows = rowSelectors(element, ids);
  const own = ownSelectors(element, page);
  if (scope) {
    const parts = [...scopesOf(element, page, analysis)];
    const scopes = [...rows, ...parts.map((each) => each.selector)];
    for (const each of scopes) for (const text of texts) yield { scope: each, selector, text };
  }
  // Keep the selector's ancestor part, such as `#products-4` in `#products-4 a`.
  const holders =
    compoundsOf(near[1] ?? "").length > 1 ? near[1]?.replace(/\s*\S+$/, "") : undefined;
  for (const prefix of [holders, ...(scope ? [""] : rows)]) {
    if (prefix === undefined) continue;
    for (const text of [...texts, ""]) {
      for (const each of [element.name, ...own])
        yield { scope: near[0], selector: `${prefix} ${each}`.trim(), text };
      if (rows.includes(prefix)) yield { scope: near[0], selector: prefix, text };
    }
  }

  const known = query.text === undefined ? [] : words;
  for (const locator of locatorsFor(element, known, page, analysis)) {
    const { text, fragile } = locator;
    if (fragile) return;
    if (locator.scope && !scope && !selector) yield { ...locator, scope: locator.scope.selector };
    yield { scope: near[0], selector: selectorOf(locator, element.name), text };
  }
}

/** Updates a selector's ids and attributes that the page has renamed, and lists the renames. */
export function renamedIn(old: string, element: Element, root: Element) {
  let selector = old;
  const renames = [];
  for (const token of compoundsOf(old).flat()) {
    if (token.type !== "attribute" || select(root, stringify([[token]])).length > 0) continue;
    const [rename] = [element, ...ancestors(element)].flatMap(
      (each) => renameOf(token, each) ?? [],
    );
    const keepsPlace = rename?.attribute === token.name || selector.includes(`[${token.name}`);
    if (!rename || !keepsPlace || !selector.includes(token.value)) continue;
    selector = selector
      .replace(token.value, () => rename.value)
      .replace(`[${token.name}=`, `[${rename.attribute}=`);
    renames.push({ from: token.value, to: rename.value, score: rename.score });
  }
  return renames.length > 0 ? { selector, renames } : undefined;
}

/** Selectors for the element or its ancestors that have one of the ids in them. */
function rowSelectors(element: Element, ids: string[]): string[] {
  const hasId = (value: string) => ids.some((id) => termsOf(value).includes(termsOf(id)[0] ?? ""));
  return [...ancestors(element), element].flatMap(({ attribs }) =>
    Object.entries(attribs)
      .filter(
        ([name, value]) => /^(id|href|data-(test-?)?id|phx-value-.+)$/.test(name) && hasId(value),
      )
      .map(([name, value]) => (name === "id" ? idSelector(value) : attributeSelector(name, value))),
  );
}
