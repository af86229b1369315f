import { flashesIn, textRunsIn } from "../../../analysis/pages/content.ts";
import { allElements } from "../../../analysis/pages/select.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import { documentTree } from "../../../html/parse.ts";
import { type Element, elementsIn } from "../../../html/tree.ts";

/**
 * Whether the test's page matches a fresh load of it in the browser. It does not if the test has
 * opened a dialog or filled a form, for example. Flashes do not affect the next step and are
 * ignored.
 */
export function isSamePage(html: string, { root, live }: TestPage): boolean {
  const [own] = elementsIn(documentTree(html), ({ name }) => name === (live ? "body" : "html"));
  return own !== undefined && contentOf(own) === contentOf(root);
}

function contentOf(root: Element): string {
  const inFlash = new Set(flashesIn(root).flatMap(({ element }) => allElements(element)));
  const texts = textRunsIn(root).flatMap(({ element, text }) => (inFlash.has(element) ? [] : text));
  const fields = allElements(root)
    .filter(({ name, attribs }) => /^(input|option)$/.test(name) && attribs.type !== "hidden")
    .map(({ attribs }) => [attribs.value, "checked" in attribs, "selected" in attribs]);
  return JSON.stringify([texts, fields]);
}
