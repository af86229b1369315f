import { ancestors, type Element } from "../../html/tree.ts";
import { optionsOf } from "../../page/controls.ts";
import { closest } from "../../page/lookup.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import type { Recording } from "../../recording/format.ts";
import { groupBy } from "../grouping.ts";
import { memoize } from "../memo.ts";
import { valuesIn } from "../messages/messages.ts";
import { pathAndQuery, type TestPage } from "../pages/test-page.ts";
import { ID_PARAM } from "../records/attributes.ts";
import type { CreatedRecords } from "../records/records.ts";
import { isListItem, referencesOf } from "../records/references.ts";
import { type AnalyzedStep, fieldName, isEdit } from "../steps.ts";
import { submission } from "../submissions.ts";
import { impliedKey, keyInField, keysInPath, keysInUrl, type RecordKey } from "./keys.ts";
import { markerFor } from "./markers.ts";
import type { ExistingRecord } from "./record.ts";
import { occurrencesOn, RecordScanner } from "./scanner.ts";

/** A row, an item or a card of a record that the test's set-up can make. */
export interface ExistingRow {
  element: Element;
  record: ExistingRecord;
}

/**
 * The records that existed before the recording and that the project can create. Empty without a
 * project. A record is added to the set-up if the test's code has its marker, name or a value.
 */
export class ExistingRecords {
  readonly #scanner?: RecordScanner;
  readonly #editedNames: string[];
  readonly #indexes: Map<ExistingRecord, number>;

  constructor(
    steps: AnalyzedStep[],
    records: CreatedRecords,
    readonly facts?: ProjectFacts,
    /** The person's changes to the set-up. */
    readonly overrides: NonNullable<Recording["setup"]> = {},
  ) {
    this.#editedNames = steps.filter(isEdit).flatMap((step) => fieldName(step) ?? []);
    this.#scanner = facts && new RecordScanner(steps, records, facts);
    this.#indexes = new Map(this.all.map((record, index) => [record, index]));
  }

  /** In order of first appearance. */
  get all(): ExistingRecord[] {
    return this.#scanner?.all ?? [];
  }

  /** Whether the person took the record out of the set-up. */
  isRemoved({ key }: ExistingRecord): boolean {
    return !!this.overrides[key]?.removed;
  }

  #find(key: RecordKey | undefined): ExistingRecord | undefined {
    const record = key && this.#scanner?.find(key);
    return record && !this.isRemoved(record) ? record : undefined;
  }

  /** The record occurrences on a page, by element. */
  readonly #on = memoize((page: TestPage) => {
    const occurrences = this.facts ? occurrencesOn(page, this.facts) : [];
    const found = occurrences.flatMap((occurrence) => {
      const record = this.#find(occurrence.keys[0]);
      return record ? { ...occurrence, record } : [];
    });
    return groupBy(found, ({ element }) => element);
  });

  /** The page's rows, in document order. */
  rowsOn(page: TestPage): ExistingRow[] {
    return [...this.#on(page).values()].flat().filter(({ as }) => as === "row");
  }

  /** The nearest row that is the element or holds it. */
  setupRowAround(element: Element, page: TestPage): ExistingRow | undefined {
    return this.#around(element, page).find(({ as }) => as === "row");
  }

  /** The record that the form around an element edits. */
  editedIn(element: Element, page: TestPage): ExistingRecord | undefined {
    return this.#around(element, page).find(({ as }) => as === "form")?.record;
  }

  #around(element: Element, page: TestPage) {
    const occurrences = this.#on(page);
    if (occurrences.size === 0) return [];
    return [element, ...ancestors(element)].flatMap((each) => occurrences.get(each) ?? []);
  }

  /** The record that the page is about: the last in its path. */
  pageRecord({ url }: TestPage): ExistingRecord | undefined {
    return this.facts && this.#find(keysInPath(this.facts, url.pathname).at(-1));
  }

  /** The records that a path and its query name. */
  inUrl(url: URL): ExistingRecord[] {
    const { facts } = this;
    const keys = facts
      ? [...keysInUrl(facts, pathAndQuery(url)), impliedKey(facts, url.pathname)]
      : [];
    return keys.flatMap((key) => this.#find(key) ?? []);
  }

  #marker(record: ExistingRecord | undefined, text: string): string | undefined {
    const index = record && this.#indexes.get(record);
    return index === undefined ? undefined : markerFor(index, text);
  }

  /** A path and its query, with a marker for each record's id or slug. */
  markUrl(url: string): string {
    const { facts } = this;
    if (!facts) return url;
    const [, path = "", query = ""] = /^([^?]*)(.*)$/s.exec(url) ?? [];
    const segments = path.split("/");
    for (const key of keysInPath(facts, path)) {
      const marker = this.#marker(this.#find(key), key.text);
      if (marker) segments[key.segment] = segments[key.segment]?.replace(key.text, marker) ?? "";
    }
    const marked = query.replace(/(?<=[?&])([^=&]+)=([^&#]+)/g, (pair, name, value) => {
      const [decoded = ""] = new URLSearchParams(name).keys();
      const marker = this.#marker(this.#find(keyInField(facts, decoded, value)), value);
      return marker ? `${name}=${marker}` : pair;
    });
    return segments.join("/") + marked;
  }

  /** The element's attributes that name a record, each with a marker in its value. */
  markedAttributes(element: Element, page: TestPage): [string, string, ExistingRecord][] {
    return this.#around(element, page).flatMap(({ record, mentions }) =>
      mentions.flatMap(({ element: own, attribute, text }): [string, string, ExistingRecord][] => {
        const value = own === element && attribute !== "phx-click" && own.attribs[attribute];
        const marker = this.#marker(record, text);
        if (!value || !marker || ![...record.ids.values()].includes(text)) return [];
        const marked = value.startsWith("/") ? this.markUrl(value) : value.replace(text, marker);
        return [[attribute, marked, record]];
      }),
    );
  }

  /** A value that a step sent, with a marker if it is a record's id or the id of a record's row. */
  markValue(name: string, value: unknown, step: AnalyzedStep): string | undefined {
    const found = this.#sentAs(name, value, step);
    const marker = found && this.#marker(found.record, found.id);
    return found && marker && String(value).slice(0, -found.id.length) + marker;
  }

  #sentAs(name: string, value: unknown, { element, page }: AnalyzedStep) {
    if (!this.facts || !/^(string|number)$/.test(typeof value)) return undefined;
    const text = String(value);
    const key = keyInField(this.facts, name, text);
    const named = this.#find(key);
    if (key || !page || !/\d/.test(text)) return named && { record: named, id: text };
    const near = element ? this.#around(element, page) : [];
    // The id on a row's own control is not another table's record with the same number.
    const isRowsOwn =
      element &&
      closest(element, isListItem) &&
      referencesOf(element).some(({ id }) => id === text);
    for (const { record, element: row } of [...near, ...(isRowsOwn ? [] : this.rowsOn(page))]) {
      for (const id of record.ids.values()) {
        const isId = id === text && ID_PARAM.test(name);
        if (isId || (row.attribs.id === text && text.endsWith(id))) return { record, id };
      }
    }
    return undefined;
  }

  /** The records that a step needs. */
  usedBy(step: AnalyzedStep): ExistingRecord[] {
    if (!this.facts) return [];
    const { element, page, after, sent } = step;
    const urls = [...sent, page, after].flatMap((each) => (each && "url" in each ? each.url : []));

    const isChosen = (option: Element) =>
      step.type === "select" && step.options.some(({ value }) => value === option.attribs.value);
    const options = element?.name === "select" ? optionsOf(element).filter(isChosen) : [];
    const around = element && page ? [element, ...options].map((e) => this.#around(e, page)) : [];
    // The set-up need not make the records in fields that the person did not touch.
    const isEditForm = around[0]?.some(({ as }) => as === "form");
    const isUntouched = (name: string) => {
      const list = /^(.+\[)\d+\]\[/.exec(name)?.[1];
      return (
        (!!list || isEditForm) && !this.#editedNames.some((each) => each.startsWith(list ?? name))
      );
    };
    // A form that is still being filled sends its defaults too.
    const finished = sent.filter(
      (each) => each === submission(step) || (each.kind === "event" && each.type !== "change"),
    );
    const inValues = finished
      .flatMap((each) => [...valuesIn(each)])
      .filter(([name]) => !isUntouched(name))
      .flatMap(([name, value]) => [value].flat().map((each) => this.#sentAs(name, each, step)));
    // A live_select finds its option by the record's name, so the set-up must know that.
    const picked = sent.flatMap((each) => {
      const { input, choose } = (each.kind === "event" && each.liveSelect) || {};
      const found = input && this.#sentAs(input.attribs.name ?? "", input.attribs.value, step);
      return found && found.record.name === choose ? found : [];
    });
    // Nested rows are addressed by index, so editing one needs all of them in the set-up.
    const occurrences = page && isEdit(step) ? [...this.#on(page).values()].flat() : [];
    const nested = occurrences.filter(({ list }) => list && fieldName(step)?.startsWith(list));
    const all = [...around.flat(), ...inValues, ...picked, ...nested].map((each) => each?.record);
    return [...new Set([...all.flatMap((e) => e ?? []), ...urls.flatMap((e) => this.inUrl(e))])];
  }
}
