// Rows without ids may come from the database, or be fixed text.

import { childElements, type Element } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import { PATH } from "../conventions.ts";
import type { Analysis } from "../index.ts";
import { memoize } from "../memo.ts";
import { textRunsIn } from "../pages/content.ts";
import { select } from "../pages/select.ts";
import type { TestPage } from "../pages/test-page.ts";
import { rowAround } from "./references.ts";

const NOT_DATA = /^(nav|menu|header|footer|thead|tfoot)$/;

/** The row of a table, or the item of a list that is no menu, that holds the element. */
export const closestListRow = memoize((element: Element): Element | undefined => {
  const row = closest(element, "tr, li, article");
  const isMenu = ({ name, attribs }: Element) =>
    NOT_DATA.test(name) || /^(menu|menubar|tablist|navigation)$/.test(attribs.role ?? "");
  if (!row || closest(row, isMenu)) return undefined;
  // A lone article is the page's own content.
  const isAlone = !childElements(row.parent as Element).some(
    (each) => each !== row && each.name === row.name,
  );
  return row.name === "article" && isAlone ? undefined : row;
});

/** Whether the element is in a row that nothing ties to the flow: neither an id nor typed text. */
export function mayBeData(element: Element, page: TestPage, { stableText }: Analysis): boolean {
  const row = closestListRow(element);
  if (!row || rowAround(element, page.root)) return false;
  return !textRunsIn(row).some(({ text }) => stableText.wasTyped(text));
}

/** Whether the address asks for a page of a list other than the first. */
export function isLaterPage({ search }: URL): boolean {
  return PATH.pagingQuery.test(search) && !PATH.firstPage.test(search);
}

/** Whether a number on the page may count such rows of a table. */
export function mayCountData(page: TestPage, analysis: Analysis): boolean {
  return select(page.root, "tbody > tr").some((row) => mayBeData(row, page, analysis));
}
