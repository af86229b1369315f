import type { Need } from "../../analysis/existing/queries/query.ts";
import type { Analysis } from "../../analysis/index.ts";
import { rowsIn } from "../../analysis/records/references.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { ancestors, type Element, parentElement } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";

/** What stands among a list's rows, such as "Add another", may be there only if the list has one. */
export function neighbourNeeds(
  { element, page }: AnalyzedStep,
  { existing, records }: Analysis,
): Need[] {
  if (!element || !page || !existing.facts) return [];
  // A row that the person took out of the set-up gets no stand-in.
  const isInOwnRow = records.isExisting(element, page) && !rowsIn(page.root).has(element);
  if (isInOwnRow && !existing.rowAround(element, page)) return [];
  const around = new Set(ancestors(element));
  const listOf = (row: Element) => (row.name === "tr" ? closest(row, "table") : parentElement(row));
  const rows = existing.rowsOn(page).filter((row) => {
    const list = listOf(row.element);
    return list && list !== page.root && around.has(list);
  });
  const isInRow = rows.some((row) => row.element === element || around.has(row.element));
  // A sort has chosen its own rows, and a blank form for a new row is not about the others.
  const isOwn = isInRow || !!closest(element, "form, thead");
  return rows[0] && !isOwn ? [{ record: rows[0].record }] : [];
}
