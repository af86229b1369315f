// Selectors for records that the test's set-up makes. Each holds a marker in place of the id.

import { partition } from "es-toolkit";
import { RECORD } from "../analysis/conventions.ts";
import type { ExistingRecord } from "../analysis/existing/record.ts";
import type { Analysis } from "../analysis/index.ts";
import { showsText } from "../analysis/pages/content.ts";
import { allElements, only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { type Element, parentElement } from "../html/tree.ts";
import { attributeSelector } from "../selector/escape.ts";
import { engineReads } from "./engines.ts";
import { idSelectorsOf, tagOf } from "./selectors.ts";

/**
 * Selectors that contain a record's id, such as `#contacts-7` or `a[href="/posts/7/edit"]`. They
 * need not be unique. `wanted` limits them to one record.
 */
export function selectorsWithId(
  element: Element,
  page: TestPage,
  analysis: Analysis,
  wanted?: ExistingRecord,
): string[] {
  const marked = analysis.existing.markedAttributes(element, page);
  const idFirst = partition(marked, ([name]) => name === "id").flat();
  return idFirst.flatMap(([name, value, record]) => {
    if (wanted && record !== wanted) return [];
    if (name === "id" && /^[a-z][\w-]*$/i.test(value)) return `#${value}`;
    const own = tagOf(element) + attributeSelector(name, value);
    if (name === "data-id") return inOwnList(own, element, page, analysis);
    const narrower = ["phx-click", "data-method"].flatMap((other) => {
      const text = element.attribs[other] ?? "";
      return /^[\w-]+$/.test(text) ? own + attributeSelector(other, text) : [];
    });
    return [own, ...narrower];
  });
}

/** Scopes the selector to its list, since in the test another schema's record may have this id. */
function inOwnList(selector: string, row: Element, page: TestPage, analysis: Analysis): string[] {
  const list = parentElement(row);
  if (!list) return [];
  const isAlone = select(page.root, `${tagOf(row)}[data-id]`).every((e) => e.parent === list);
  if (isAlone) return [selector];
  const withId = selectorsWithId(list, page, analysis);
  return [...idSelectorsOf(list, page), ...withId].map((each) => `${each} > ${selector}`);
}

/** The selector for a set-up record's row: by its own id, or by a link or a button in it. */
export function rowSelector(row: Element, page: TestPage, analysis: Analysis): string | undefined {
  const found = analysis.existing.setupRowAround(row, page);
  if (found?.element !== row) return undefined;
  for (const element of allElements(row)) {
    for (const selector of selectorsWithId(element, page, analysis, found.record)) {
      const whole = element === row ? selector : `${tagOf(row)}:has(${selector})`;
      if (engineReads(whole, page) && only(select(page.root, whole)) === row) return whole;
    }
  }
  return undefined;
}

/** Whether the test's row will have this text too: it is a known value, or the app's own text. */
export function isTextInTest(element: Element, text: string, page: TestPage, analysis: Analysis) {
  const { existing, stableText } = analysis;
  const row = existing.setupRowAround(element, page);
  if (!row || stableText.wasTyped(text)) return true;
  // If the whole row is one link, only the record's name is sure to be the same.
  if (row.element === element) return text === row.record.name;
  if (row.record.isValue(text)) return true;
  if (RECORD.action.test(text) || /^(button|input|select|textarea)$/.test(element.name))
    return true;
  const others = existing
    .rowsOn(page)
    .filter((each) => each.record !== row.record && each.record.schema === row.record.schema);
  const isShared = others.some((each) => showsText(each.element, text));
  return element.name === "a" && (others.length === 0 || isShared);
}
