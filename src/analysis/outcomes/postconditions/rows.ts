import type { Element } from "../../../html/tree.ts";
import { closest } from "../../../page/lookup.ts";
import type { ExistingRecord } from "../../existing/record.ts";
import type { Analysis } from "../../index.ts";
import { memoize, memoizeAll } from "../../memo.ts";
import {
  closestListRow,
  inputTextsIn,
  type TextRun,
  textRunsIn,
  textsIn,
} from "../../pages/content.ts";
import { allElements } from "../../pages/select.ts";
import type { TestPage } from "../../pages/test-page.ts";
import { isListItem, rowAround, rowsIn } from "../../records/references.ts";
import type { AnalyzedStep } from "../../steps.ts";
import type { Save } from "./saves.ts";

/** A row of a table, an item of a list or a card. */
export interface ListRow {
  element: Element;
  /** The same on each page that shows this row. Absent if it has neither an id nor a name. */
  id?: string;
  /** The text that identifies it. Absent if the test will not have this row. */
  name?: TextRun;
  /** The record that the set-up makes for it, with only the values that the test depends on. */
  record?: ExistingRecord;
}

/** A page with its rows, in document order. */
export interface PageWithRows {
  page: TestPage;
  rows: ListRow[];
}

export type NamedRow = ListRow & { id: string; name: TextRun };

export const hasName = (row: ListRow): row is NamedRow => !!row.name;

export const idsOf = ({ rows }: PageWithRows) => new Set(rows.map(({ id }) => id));

/** How many steps back to look for a text that was there before the person typed it. */
const LOOK_BACK = 30;

const rowElements = memoize((page: TestPage): Element[] => {
  const records = rowsIn(page);
  return allElements(page.root).filter((each) =>
    records.has(each)
      ? isListItem(each) || each.name === "div"
      : /^(tr|li|article)$/.test(each.name) &&
        closestListRow(each) === each &&
        !rowAround(each, page),
  );
});

/** A row's text runs, without those of nested rows. */
function ownRuns(row: Element, rows: Set<Element>): TextRun[] {
  return [...textRunsIn(row), ...inputTextsIn(row)].filter(
    ({ element }) => closest(element, (each) => rows.has(each)) === row,
  );
}

/** The number of these rows that contain each text. */
const rowCounts = memoize((rows: Set<Element>) => {
  const counts = new Map<string, number>();
  for (const row of rows) {
    for (const text of new Set(ownRuns(row, rows).map((run) => run.text)))
      counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  return counts;
});

/** Works out which of a page's rows the test will also have, and their names. */
export class ListRows {
  /** The typed texts, each with the index of the step that first saved it. */
  readonly #saved = new Map<string, { index: number; wasNew: boolean }>();
  /** The same texts, indexed by that step. */
  readonly #savedAt: string[][];

  constructor(
    private readonly analysis: Analysis,
    saves: Save[],
  ) {
    this.#savedAt = analysis.steps.map(() => []);
    for (const { step, values } of saves) {
      for (const { text, typed } of values) {
        if (!text || !typed || this.#saved.has(text)) continue;
        this.#saved.set(text, { index: step.index, wasNew: true });
        this.#savedAt[step.index]?.push(text);
      }
    }
  }

  /** Notes the texts that a step's page shows before they are saved. Call it for each step in turn. */
  see({ index, after }: AnalyzedStep): void {
    for (const text of this.#savedAt.slice(index + 1, index + 1 + LOOK_BACK).flat()) {
      const saved = this.#saved.get(text);
      if (saved && after && textsIn(after.root).has(text)) saved.wasNew = false;
    }
  }

  /** The page's rows, as they are after the step with this index. */
  readonly on = memoizeAll((page: TestPage, index: number): PageWithRows => {
    if (this.#saved.size === 0 && this.analysis.existing.all.length === 0)
      return { page, rows: [] };
    const { existing } = this.analysis;
    // A dialog inside a row may have the same record's id, so keep only the outermost element.
    const outermost = existing.rowsOn(page).filter(({ element, record }) => {
      return existing.setupRowAround(element.parent as Element, page)?.record !== record;
    });
    const isRow = new Set([...rowElements(page), ...outermost.map((row) => row.element)]);
    const elements = allElements(page.root).filter((each) => isRow.has(each));
    return { page, rows: elements.map((each) => this.#row(each, isRow, page, index)) };
  });

  #row(element: Element, rows: Set<Element>, page: TestPage, index: number): ListRow {
    const { records, existing, stableText } = this.analysis;
    const reference = rowsIn(page).get(element);
    const made = existing.setupRowAround(element, page);
    const record = made?.element === element ? made.record : undefined;
    const id = record?.key ?? reference?.id;
    if (reference && !record && !records.created(reference)) return { element, id };

    const isName = ({ text }: TextRun) => {
      const saved = this.#saved.get(text);
      if (text === record?.name) return true;
      return !!saved && saved.index <= index && (!!id || saved.wasNew);
    };
    const runs = ownRuns(element, rows);
    const names = runs.filter(
      (run) => isName(run) && (!!record || stableText.of(run.text, true) === run.text),
    );
    // A form that saves on each change renames a row without being submitted.
    const retyped = record ? runs.filter(({ text }) => stableText.wasTyped(text)) : [];
    const name = [...names, ...retyped].find(
      ({ text }) => /\p{L}/u.test(text) && rowCounts(rows).get(text) === 1,
    );
    return { element, id: id ?? name?.text, name, record };
  }
}

/** The nearest of the rows that is the element or holds it. */
export function rowHolding<Row extends ListRow>(element: Element | undefined, rows: Row[]) {
  const byElement = new Map(rows.map((row) => [row.element, row]));
  const found = element && closest(element, (each) => byElement.has(each));
  return found && byElement.get(found);
}
