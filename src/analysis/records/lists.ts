// Rows without ids may come from the database, or be fixed text.

import type { Element } from "../../html/tree.ts";
import { PATH } from "../conventions.ts";
import type { Analysis } from "../index.ts";
import { closestListRow, textRunsIn } from "../pages/content.ts";
import { select } from "../pages/select.ts";
import type { TestPage } from "../pages/test-page.ts";
import { rowAround } from "./references.ts";

/** Whether the element is in a row with no id and no typed text, so it may be existing data. */
export function mayBeData(element: Element, page: TestPage, { stableText }: Analysis): boolean {
  const row = closestListRow(element);
  if (!row || rowAround(element, page)) return false;
  return !textRunsIn(row).some(({ text }) => stableText.wasTyped(text));
}

/** Whether a param asks for a page of a list other than the first. */
export function asksForLaterPage([name, value]: [string, string]): boolean {
  return PATH.paging.some((param) => param.name.test(name) && param.later.test(value));
}

export function isPagingParam(name: string): boolean {
  return PATH.paging.some((param) => param.name.test(name));
}

export function isLaterPage({ searchParams }: URL): boolean {
  return [...searchParams].some(asksForLaterPage);
}

/** Whether a table has rows that may be existing data, which a number on the page could count. */
export function mayCountData(page: TestPage, analysis: Analysis): boolean {
  return select(page.root, "tbody > tr").some((row) => mayBeData(row, page, analysis));
}
