import type { RequiredRecord } from "../../analysis/existing/list-operations/operation.ts";
import type { Analysis } from "../../analysis/index.ts";
import { rowsIn } from "../../analysis/records/references.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { ancestors, type Element, parentElement } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";

/** A control inside a list may render only if the list has a row, so the set-up makes one. */
export function neighbourNeeds(
  { element, page }: AnalyzedStep,
  { existing, records }: Analysis,
): RequiredRecord[] {
  if (!element || !page || !existing.facts) return [];
  // No record is made for a row that the person removed from the set-up.
  const isInOwnRow = records.isExisting(element, page) && !rowsIn(page).has(element);
  if (isInOwnRow && !existing.setupRowAround(element, page)) return [];
  const around = new Set(ancestors(element));
  const listOf = (row: Element) => (row.name === "tr" ? closest(row, "table") : parentElement(row));
  const rows = existing.rowsOn(page).filter((row) => {
    const list = listOf(row.element);
    return list && list !== page.root && around.has(list);
  });
  const isInRow = rows.some((row) => row.element === element || around.has(row.element));
  // A control in a header or form needs no row: a sort adds its own, and a blank form needs none.
  const isOwn = isInRow || !!closest(element, "form, thead");
  return rows[0] && !isOwn ? [{ record: rows[0].record }] : [];
}
