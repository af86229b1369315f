// Postconditions for a list's rows: which were removed, added, kept, moved or changed.

import { minBy, partition, zip } from "es-toolkit";
import { ancestors, parentElement } from "../../../html/tree.ts";
import { isStableId } from "../../../selector/parts/stability.ts";
import { LIST } from "../../conventions.ts";
import { asksForPage, listOperationsOf } from "../../existing/list-operations/index.ts";
import { type ListOperation, requestKeywords } from "../../existing/list-operations/operation.ts";
import type { ExistingRecord } from "../../existing/record.ts";
import type { Analysis } from "../../index.ts";
import { textRunsIn, textRunsNotIn } from "../../pages/content.ts";
import { select } from "../../pages/select.ts";
import type { TestPage } from "../../pages/test-page.ts";
import { isLaterPage, isPagingParam } from "../../records/lists.ts";
import { rowsIn } from "../../records/references.ts";
import type { AnalyzedStep } from "../../steps.ts";
import { textOutcome } from "../outcome.ts";
import type { Postcondition } from "./postcondition.ts";
import {
  hasName,
  idsOf,
  type ListRow,
  type NamedRow,
  type PageWithRows,
  rowHolding,
} from "./rows.ts";
import { type Pages, rowStates } from "./states.ts";

/** More rows than this add nothing to what a test proves. */
const MAX_ROWS = 2;

export class ListChange {
  readonly #was: Map<string, NamedRow>;
  readonly #now: NamedRow[];
  /** The step's request keywords. */
  readonly #asked: string;

  /** `loaded` holds the row ids at the page's last full load. */
  constructor(
    private readonly step: AnalyzedStep,
    private readonly before: PageWithRows,
    private readonly after: PageWithRows,
    private readonly analysis: Analysis,
    private readonly loaded = new Set<ListRow["id"]>(),
  ) {
    this.#was = new Map(before.rows.filter(hasName).map((row) => [row.id, row]));
    this.#now = after.rows.filter(hasName);
    this.#asked = requestKeywords(step);
  }

  postconditions(): Postcondition[] {
    const operation = listOperationsOf(this.analysis)[this.step.index];
    const acted = rowHolding(this.step.element, this.before.rows);
    if (acted && (!operation || operation.kind === "drag"))
      return hasName(acted) ? this.#actedOn(acted) : [];
    const ofSetUp = operation ? this.#ofOperation(operation) : [];
    return operation?.kind === "sort" ? ofSetUp : [...this.#ownRows(), ...ofSetUp];
  }

  /** For a form that saves on each change: the change in its record's row, outside the form. */
  ofEditedRow(edited: ExistingRecord): Postcondition[] {
    const row = this.#was.get(edited.key);
    return row && !rowHolding(this.step.element, [row]) ? this.#actedOn(row) : [];
  }

  /** Postconditions on the rows that the set-up makes for this step. */
  #ofOperation({ kind, shown, other }: ListOperation): Postcondition[] {
    const find = (rows: NamedRow[], wanted?: NamedRow["record"]) =>
      wanted && rows.find(({ record }) => record === wanted);
    const [stays, later] = [find(this.#now, shown), find(this.#now, other)];
    if (kind === "sort") return stays && later ? [this.#inOrder(stays, later, true)] : [];
    const gone = find([...this.#was.values()], other);
    const found = stays ? [this.#present(stays, !this.#was.has(stays.id))] : this.#nothingFound();
    // The test has fewer rows, so one that only moved to another page would still be visible.
    if (kind === "filter" && this.#isLaterPage()) return [];
    if (kind === "filter" && !this.#wasFilteredOut()) return found;
    if (gone) return [...found, this.#gone(gone)];
    const text = other?.name;
    if (!stays || !text) return found;
    const absent = this.#gone({ ...stays, name: { ...stays.name, text } });
    return [...found, { ...absent, failsOn: undefined, unchanged: true }];
  }

  #nothingFound(): Postcondition[] {
    const [page, failsOn] = [this.after.page, this.before.page];
    const run = textRunsNotIn(page.root, failsOn.root).find((e) => LIST.nothingFound.test(e.text));
    const text = run && this.analysis.stableText.of(run.text);
    return text ? [textOutcome("Text", { ...run, text }, page, failsOn)] : [];
  }

  /** Postconditions on the rows that the flow created. */
  #ownRows(): Postcondition[] {
    const isListed = idsOf(this.after);
    const wasListed = idsOf(this.before);
    const gone = [...this.#was.values()].filter(({ id }) => !isListed.has(id));
    const added = this.#now.filter(({ id }) => !wasListed.has(id));
    const isSame = [...isListed].every((id) => wasListed.has(id)) && gone.length === 0;
    if (LIST.sorts.test(this.#asked) && (isSame || !asksForPage(this.step))) {
      const order = this.#order();
      if (order.length > 0 || !isSame) return order;
    }
    if (isSame && isListed.size === wasListed.size) return [];
    return this.#narrowed(gone.filter(isOwn), added.filter(isOwn));
  }

  #actedOn(was: NamedRow): Postcondition[] {
    const isAlike = ({ element, record = was.record }: NamedRow) =>
      element.name === was.element.name && (!was.record || record?.schema === was.record.schema);
    const others = this.#now.filter(
      (row) => row.id !== was.id && this.#was.has(row.id) && isAlike(row),
    );
    const event = this.step.sent.find((each) => each.kind === "event")?.event ?? "";
    const hasId = rowsIn(this.before.page).has(was.element) || !!was.record;
    const mayBeStored = hasId && !this.step.form;
    if (!idsOf(this.after).has(was.id)) {
      const survivesReload = mayBeStored && LIST.deletes.test(event);
      const neighbour = this.#mayShift() ? undefined : this.#nearest(was, others);
      const stays = neighbour && this.#present(neighbour);
      return [
        { ...this.#gone(was), survivesReload },
        ...(stays
          ? [{ ...stays, survivesReload: survivesReload && this.loaded.has(neighbour.id) }]
          : []),
      ];
    }
    const now = this.#now.find(({ id }) => id === was.id);
    if (!now) return [];
    const pages: Pages = [this.before.page, this.after.page];
    const reorders = this.step.type === "drag" || LIST.moves.test(this.#asked);
    let found = this.#moved(was, now, others);
    if (found.length === 0 && reorders) found = this.#order(now);
    if (found.length === 0) found = rowStates([was, now], others, pages, this.analysis);
    const survivesReload = mayBeStored && LIST.stores.test(event) && this.loaded.has(was.id);
    return found.map((each) => ({ ...each, survivesReload: survivesReload && !each.unchanged }));
  }

  /** Postconditions for a search, a filter, paging, or a button that acts on several rows. */
  #narrowed(gone: NamedRow[], added: NamedRow[]): Postcondition[] {
    const all = [...this.before.rows, ...this.after.rows];
    const isAllOwn = all.every((row) => hasName(row) && isOwn(row));
    const first = (rows: NamedRow[]) => rows.slice(0, isAllOwn ? MAX_ROWS : 1);
    const stays = first([...new Set([...added, ...this.#now.filter(isOwn)])]);
    const found = [
      ...stays.map((row) => this.#present(row, added.includes(row))),
      ...first(isAllOwn ? distinctEnds(gone) : gone).map((row) => this.#gone(row)),
    ];
    if (isAllOwn) return found;
    if (asksForPage(this.step) || this.#isLaterPage()) return [];
    return found.filter(({ kind }) => kind !== "gone" || this.#wasFilteredOut());
  }

  /** Whether missing rows were filtered out, and not just moved to another page. */
  #wasFilteredOut(): boolean {
    return !hasPages(this.after.page) || this.after.rows.length < this.before.rows.length;
  }

  #isLaterPage(): boolean {
    return isLaterPage(this.after.page.url);
  }

  /** Whether existing records decide which rows appear, as they do after the first page. */
  #mayShift(): boolean {
    return this.#isLaterPage() && this.after.rows.some((row) => !row.name || row.record);
  }

  #nearest({ id }: NamedRow, others: NamedRow[]): NamedRow | undefined {
    const ids = [...this.#was.keys()];
    const distance = (row: NamedRow) => Math.abs(ids.indexOf(row.id) - ids.indexOf(id));
    return minBy(others, distance);
  }

  /** Postconditions for a row that moved to another list, such as a board's next column. */
  #moved(was: NamedRow, now: NamedRow, others: NamedRow[]): Postcondition[] {
    const from = rowHolding(parentElement(was.element), this.before.rows);
    const to = rowHolding(parentElement(now.element), this.after.rows);
    if (to?.name && from?.id !== to.id) {
      const shownAt = { kind: "cell", row: to.element } as const;
      return [{ ...this.#present(now, true), about: "Moved", where: to.name.text, shownAt }];
    }
    if (listIdOf(was) === listIdOf(now)) return [];
    const left = others.find((row) => isOwn(row) && listIdOf(row) === listIdOf(was));
    return [
      { ...this.#present(now, true), about: "Moved", where: listIdOf(now) },
      ...(left ? [this.#present(left)] : []),
    ];
  }

  /** Asserts the order of adjacent rows, preferring pairs that swapped places. */
  #order(acted?: NamedRow): Postcondition[] {
    // These orders are not repeatable: records made in the same second tie on time.
    const unrepeatable = [LIST.random, LIST.byAge, LIST.byDate];
    if (unrepeatable.some((each) => each.test(this.#asked)) && this.step.type !== "drag") return [];
    if (this.#mayShift()) return [];
    const places = new Map([...this.#was.keys()].map((id, index) => [id, index]));
    const rows = this.#now.filter((row) => this.#was.has(row.id) && (acted || isOwn(row)));
    const isFlipped = ([one, other]: [NamedRow, NamedRow]) =>
      Number(places.get(one.id)) > Number(places.get(other.id));
    let pairs = zip(rows.slice(0, -1), rows.slice(1));
    if (acted) pairs = pairs.filter((pair) => pair.includes(acted) && isFlipped(pair));

    if (!pairs.some(isFlipped)) return [];
    const chosen = partition(pairs, isFlipped).flat().slice(0, MAX_ROWS);
    return pairs
      .filter((pair) => chosen.includes(pair))
      .map((pair) => this.#inOrder(...pair, isFlipped(pair)));
  }

  #inOrder(earlier: NamedRow, row: NamedRow, isNew: boolean): Postcondition {
    return {
      ...this.#present(row, isNew),
      about: "Order",
      where: earlier.name.text,
      shownAt: { kind: "order", row: row.element, earlier: earlier.element },
    };
  }

  #present({ element: row, name }: NamedRow, isNew = false): Postcondition {
    const outcome = isNew
      ? textOutcome("New row", name, this.after.page, this.before.page)
      : textOutcome("Row stays", name, this.after.page);
    return { ...outcome, unchanged: !isNew, shownAt: { kind: "list", row } };
  }

  #gone(row: NamedRow): Postcondition {
    return { ...this.#present(row, true), kind: "gone", about: "Row gone" };
  }
}

const isOwn = ({ record }: ListRow) => !record;

/** The first and the last row, which catch an off-by-one in paging. */
function distinctEnds(rows: NamedRow[]): NamedRow[] {
  return rows.filter((_, index) => index === 0 || index === rows.length - 1);
}

function listIdOf({ element }: ListRow): string | undefined {
  return ancestors(element).find(({ attribs }) => isStableId(attribs.id ?? ""))?.attribs.id;
}

/** The names in a query, without those whose value is an address to return to. */
const PARAM_NAMES = /(?<=[?&])\w+(?==(?!\/|%2F|http))/gi;

/** Whether the page has a pagination link or button. */
export function hasPages({ root }: TestPage): boolean {
  return select(root, "a, button").some(
    (each) =>
      each.attribs.href?.match(PARAM_NAMES)?.some(isPagingParam) ||
      textRunsIn(each).some(({ text }) => LIST.nextPage.test(text)),
  );
}
