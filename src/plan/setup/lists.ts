// The rows that make a search, a filter, a sort or a next page mean something.

import { RECORD } from "../../analysis/conventions.ts";
import { newRecord } from "../../analysis/existing/catalog.ts";
import type { ExistingRecord } from "../../analysis/existing/index.ts";
import { fieldLabelled, nameField } from "../../analysis/existing/schemas.ts";
import { valueFor } from "../../analysis/existing/values.ts";
import type { Analysis } from "../../analysis/index.ts";
import { isGet, valuesIn } from "../../analysis/messages/messages.ts";
import { plainText } from "../../analysis/pages/content.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { submission } from "../../analysis/submissions.ts";
import { ancestors, type Element, parentElement } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import type { Field } from "../../project/facts.ts";
import { otherValue } from "./made-up.ts";
import type { Need } from "./model.ts";

/** What a step asked for, as pairs of a param's last key and its value. */
type Query = [string, string][];

/** `filled` are the rows that earlier steps paged through. This step's are added. */
export function listNeeds(
  step: AnalyzedStep,
  { existing }: Analysis,
  filled: Set<ExistingRecord>,
): Need[] {
  const { page, after, element } = step;
  if (!page || !after || page.url.pathname !== after.url.pathname) return [];
  if (submission(step) && !step.sent.every(isGet)) return [];
  if (element && existing.rowAround(element, page)) return [];
  const recordsOn = (each: TestPage) => [
    ...new Set(existing.rowsOn(each).map((row) => row.record)),
  ];
  const [allBefore, allAfter] = [recordsOn(page), recordsOn(after)];
  const differing =
    allBefore.find((each, index) => each !== allAfter[index]) ?? allAfter[allBefore.length];
  if (!differing) return [];
  const isAlike = ({ schema }: ExistingRecord) => schema === differing.schema;
  const [before, now] = [allBefore.filter(isAlike), allAfter.filter(isAlike)];
  const query = queryOf(step, page);
  const gone = before.filter((each) => !now.includes(each));
  const added = now.filter((each) => !before.includes(each));

  if (asksForPage(step, query) && added[0] && before[0]) {
    const rows = before.filter((each) => !filled.has(each));
    if (!rows[0] || filled.has(added[0])) return [];
    const number = (url: URL) => Number(url.searchParams.get("page") ?? 1);
    const count = rows.length * Math.max(1, number(after.url) - number(page.url) || 1);
    for (const each of rows) filled.add(each);
    const ordered = orderedFields([...before, ...added]);
    // The name is always written, and explains the order best.
    const fields = ordered.includes(nameField(differing.schema)?.name ?? "") ? [] : ordered;
    return [
      { record: rows[0], fields, fills: { rows, count } },
      { record: added[0], fields },
    ];
  }
  if (gone.length > 0 || added.length > 0) return filtered(added[0] ?? now[0], gone[0], query);

  const first = now[0] as ExistingRecord;
  const other = (before[0] === first ? now.at(-1) : before[0]) as ExistingRecord;
  const asked = [...query.map(([, value]) => value), element ? plainText(element) : ""];
  const named = asked.flatMap(
    (each) => fieldLabelled(first.schema, each.replace(/[_ :](asc|desc)$/, ""))?.name ?? [],
  );
  const fields = named.length > 0 ? named : [...first.values.keys()];
  return [first, other].map((record) => ({ record, fields }));
}

/** What stands among a list's rows, such as "Add another", may be there only if the list has one. */
export function neighbourNeeds(
  { element, page }: AnalyzedStep,
  { existing, records }: Analysis,
): Need[] {
  if (!element || !page) return [];
  // A row that the person took out of the set-up gets no stand-in.
  if (records.isExisting(element, page) && !existing.rowAround(element, page)) return [];
  const around = new Set(ancestors(element));
  const listOf = (row: Element) =>
    row.name === "tr" ? closest(row, ({ name }) => name === "table") : parentElement(row);
  const rows = existing.rowsOn(page).filter((row) => {
    const list = listOf(row.element);
    return list && list !== page.root && around.has(list);
  });
  const isInRow = rows.some((row) => row.element === element || around.has(row.element));
  // A sort has chosen its own rows, and a blank form for a new row is not about the others.
  const isOwn = isInRow || !!closest(element, ({ name }) => /^(form|thead)$/.test(name));
  return rows[0] && !isOwn ? [{ record: rows[0].record }] : [];
}

/** Only what differs from the page's own query, which links and forms carry along. */
function queryOf({ sent }: AnalyzedStep, page: TestPage): Query {
  const pairs = sent.flatMap((each) =>
    each.kind === "patch" ? [...each.url.searchParams] : [...valuesIn(each)],
  );
  return pairs
    .flatMap(([name, value]) => [value].flat().map((each): Query[0] => [name, String(each)]))
    .filter(([name, value]) => value && page.url.searchParams.get(name) !== value)
    .map(([name, value]) => [name.match(/\w+/g)?.at(-1) ?? "", value]);
}

function asksForPage({ sent }: AnalyzedStep, query: Query): boolean {
  if (sent.some((each) => each.kind === "event" && RECORD.pages.test(each.event))) return true;
  return query.some(([name, value]) => RECORD.pages.test(name) && !/^[01]$/.test(value));
}

/** The fields by which the rows may be sorted. */
function orderedFields(rows: ExistingRecord[]): string[] {
  return [...(rows[0]?.values.keys() ?? [])].filter((name) => {
    const values = rows.map((row) => row.values.get(name)?.value ?? "");
    const signs = values
      .slice(1)
      .map((each, index) => each.localeCompare(values[index] ?? "", "en", { numeric: true }));
    return signs.includes(1) !== signs.includes(-1);
  });
}

/** One row that stays and one that goes, with the values that decide it. */
function filtered(
  stays: ExistingRecord | undefined,
  goes: ExistingRecord | undefined,
  query: Query,
): Need[] {
  const { schema } = (stays ?? goes) as ExistingRecord;
  const fields = new Set<string>();
  for (const [name, text] of query) {
    const asked = askedFor(stays ?? newRecord(schema, ""), name, text);
    if (asked) {
      const { field, value } = asked;
      fields.add(field.name);
      assume(stays, field, value);
      assume(goes, field, value && otherValue(field, value));
      continue;
    }
    for (const [field, { value }] of stays?.values ?? [])
      if (value.toLowerCase().includes(text.trim().toLowerCase())) fields.add(field);
  }
  // A search that matched none of the shown values matched one that the list hides.
  const [, term] = query.find(([name]) => RECORD.searches.test(name)) ?? [];
  const hidden = schema.fields.filter(
    (field) => field.type === "string" && field !== nameField(schema) && !field.virtual,
  );
  const unknown = hidden.find(({ name }) => !stays?.values.has(name) && RECORD.longText.test(name));
  if (fields.size === 0 && term && unknown) assume(stays, unknown, term);
  return [stays, goes].flatMap((record) =>
    record ? { record, fields: [...(fields.size > 0 ? fields : record.values.keys())] } : [],
  );
}

/** The field that `status=paid`, `category_id=3`, `filter=paid` or `show=archived` filters by. */
function askedFor({ schema }: ExistingRecord, name: string, text: string) {
  if (RECORD.searches.test(name)) return undefined;
  const named = fieldLabelled(schema, name);
  if (named?.parent) return { field: named, value: undefined };
  const value = named && valueFor(named, text);
  if (named && value) return { field: named, value };
  const flag = fieldLabelled(schema, text);
  if (flag?.type === "boolean") return { field: flag, value: "true" };
  const state = schema.fields.find((field) => field.values && valueFor(field, text));
  return state && { field: state, value: valueFor(state, text) };
}

function assume(record: ExistingRecord | undefined, { name }: Field, value: string | undefined) {
  if (value && !record?.values.has(name))
    record?.values.set(name, { value, texts: [], source: "guess" });
}
