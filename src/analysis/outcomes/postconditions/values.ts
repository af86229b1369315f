import { closest } from "../../../page/lookup.ts";
import { TEXT } from "../../conventions.ts";
import type { Analysis } from "../../index.ts";
import { type TextRun, textRunsNotIn } from "../../pages/content.ts";
import type { TestPage } from "../../pages/test-page.ts";
import { referencesAt, rowAround } from "../../records/references.ts";
import { textOutcome } from "../outcome.ts";
import type { Postcondition } from "./postcondition.ts";
import { type ListRow, type PageWithRows, rowHolding } from "./rows.ts";
import type { EnteredValue, Save } from "./saves.ts";
import { besideLabel, contentOf, inColumn, partShowing } from "./shown.ts";

/** The saved values that a page shows. `earlier` is the same page before the save, if it was seen. */
export function savedValues(
  save: Save,
  { page, rows }: PageWithRows,
  earlier: TestPage | undefined,
  analysis: Analysis,
): Map<EnteredValue, Postcondition> {
  const found = new Map<EnteredValue, Postcondition>();
  const id = savedRecordId(save, analysis);
  const isItsPage = referencesAt(page.url).at(-1)?.id === id && id !== undefined;
  const row = isItsPage ? undefined : rowOf(save, id, { page, rows });
  if (!row && !isItsPage && page !== save.step.after) return found;

  const runs = contentOf(row?.element ?? page.root, page.root);
  // Another record's row may show the same value.
  const own = row ? runs : runs.filter(({ element }) => isItsOwn(element));
  function isItsOwn(element: TextRun["element"]): boolean {
    const record = rowAround(element, page);
    return record ? record.id === id : !closest(element, "tr");
  }
  const taken = new Set<TextRun>();
  for (const value of save.values) {
    const pair = row ? undefined : besideLabel(runs, value);
    const labelled = row ? inColumn(row.element, value) : pair?.run;
    const formatted = labelled && underLabel(labelled.text, value, analysis);
    const run = formatted ? labelled : own.find((each) => !taken.has(each) && echoes(each, value));
    const part = formatted || (run && partShowing(run.text, value.text ?? ""));
    const text = part && (formatted || analysis.stableText.of(part, true));
    if (!run || !text || analysis.records.isId(text) || analysis.changesOnTimer(run.element, page))
      continue;
    taken.add(run);
    const group = formatted && text === run.text ? pair?.group : undefined;
    const isName = row?.name?.text === run.text;
    const once = analysis.records.createdBy(save.step).length > 0;
    found.set(value, {
      ...textOutcome("Saved", { ...run, text }, page, earlier),
      where: isName ? undefined : value.label,
      shownAt: row
        ? isName
          ? { kind: "list", row: row.element, once }
          : { kind: "cell", row: row.element }
        : group && { kind: "labelled", group },
    });
  }
  return found;
}

/** Whether the text shows the entered value. One or two digits could match by chance. */
function echoes({ text }: TextRun, { text: entered = "" }: EnteredValue): boolean {
  return !/^\d{0,2}$/.test(entered) && !!partShowing(text, entered);
}

/** The text to assert for a value shown beside the field's label or in its column. */
function underLabel(shown: string, { text, typed }: EnteredValue, { stableText }: Analysis) {
  const part = partShowing(shown, text ?? "");
  if (part) return part.length > 80 ? stableText.of(part, true) : part;
  const year = /^(\d{4})-\d\d-\d\d$/.exec(text ?? "")?.[1];
  if (year) return shown.includes(year) && !TEXT.relativeTime.test(shown) ? shown : undefined;
  return !typed && stableText.of(shown) === shown ? shown : undefined;
}

/** The id of the record that a form made or changed. */
function savedRecordId({ step }: Save, { records }: Analysis): string | undefined {
  const { form, page } = step;
  const inRow = form && page && rowAround(form, page);
  const inPath = page && referencesAt(page.url).at(-1);
  return (records.createdBy(step).at(-1) ?? inRow ?? inPath)?.id;
}

function rowOf({ values }: Save, id: string | undefined, { page, rows }: PageWithRows) {
  const idOf = ({ element }: ListRow) => rowAround(element, page)?.id;
  const isNamed = ({ name }: ListRow) => values.some(({ text }) => !!name && text === name.text);
  const [own, named] = [rows.filter((row) => id && idOf(row) === id), rows.filter(isNamed)];
  // A record's own page may list its values, each in an item with its label.
  const isPair = (row: ListRow) =>
    values.some((value) => besideLabel(contentOf(row.element, page.root), value)?.group);
  return own.find(isNamed) ?? named.find((row) => idOf(row) || !isPair(row)) ?? own[0];
}

/** Asserts that a value which the form replaced is gone from the list. */
export function replacedValue(
  { values }: Save,
  saved: Postcondition[],
  now: PageWithRows,
  earlier: PageWithRows,
): Postcondition | undefined {
  const row = rowHolding(saved[0]?.element, now.rows);
  const was = row && earlier.rows.find(({ id }) => id === row.id && id !== undefined);
  for (const { old = "", label } of was ? values : []) {
    const run = contentOf((was as ListRow).element, earlier.page.root).find(
      ({ text }) => partShowing(text, old) === text,
    );
    if (!run || !row || !was) continue;
    const isName = run.text === was.name?.text;
    return {
      ...textOutcome("Replaced", run, now.page, earlier.page),
      where: isName ? undefined : label,
      shownAt: isName ? { kind: "list", row: was.element } : { kind: "cell", row: row.element },
    };
  }
  return undefined;
}

/** Asserts that a row which was removed in a nested form is gone. */
export function droppedRow({ page }: PageWithRows, earlier: PageWithRows, { existing }: Analysis) {
  const names = existing.all.flatMap((each) => (each.isNested && each.name) || []);
  const gone = names.length > 0 ? textRunsNotIn(earlier.page.root, page.root) : [];
  const run = gone.find(({ text }) => names.includes(text));
  return run ? [textOutcome("Row gone", run, page, earlier.page)] : [];
}
