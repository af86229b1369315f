// The rows for a step that depends on a list's order, with the values that give that order.

import { childElements, type Element } from "../../../html/tree.ts";
import type { Field } from "../../../project/facts.ts";
import { LIST } from "../../conventions.ts";
import { plainText } from "../../pages/content.ts";
import { dropOf } from "../../pages/drops.ts";
import type { AnalyzedStep } from "../../steps.ts";
import type { ExistingRecords } from "../index.ts";
import type { ExistingRecord } from "../record.ts";
import { fieldLabelled, nameField } from "../schemas.ts";
import { type ListOperation, type ListPair, paramsOf, requestKeywords } from "./operation.ts";

/** A low and a high value, by a field's type. */
const ENDS: [RegExp, string, string][] = [
  [/^(integer|float|decimal)$/, "1", "2"],
  [/^date$/, "2020-01-01", "2020-01-02"],
  [/_datetime/, "2020-01-01 12:00:00", "2020-01-02 12:00:00"],
];

/** Picks two rows that swapped places. */
export function sortOf(step: AnalyzedStep, { before, now }: ListPair): ListOperation | undefined {
  const asked = requestKeywords(step);
  const [was, is] = [before.filter((e) => now.includes(e)), now.filter((e) => before.includes(e))];
  const at = is.findIndex((each, index) => each !== was[index]);
  // In a paginated list, the two rows may never be on the same page.
  const [shown, other] = at < 0 ? [now[0], before[0]] : [is[at], was[at]];
  if (!shown || !other || shown === other || LIST.random.test(asked)) return undefined;

  const labels = [...paramsOf(step).map(([, value]) => value), plainText(step.element as Element)];
  const [named] = labels.flatMap(
    (each) => fieldLabelled(shown.schema, each.replace(LIST.direction, "")) ?? [],
  );
  const isFalling = LIST.falling.test(asked);
  const [low, high] = isFalling ? [other, shown] : [shown, other];
  // A click on a column header may reverse the order without sending a direction.
  const hasDirection = isFalling || LIST.rising.test(asked) || step.type === "select";
  if (named && hasDirection) giveEnds(named, low, high);
  const isKnown = ({ name }: Field) => shown.values.has(name) && other.values.has(name);
  let fields = named ? [named].filter(isKnown).map(({ name }) => name) : [];
  if (!named && LIST.byAge.test(asked))
    fields = backdate(hasDirection || !idOrder([other, shown]) ? low : older(shown, other));
  else if (!named) fields = orderedFields(now);
  const needs = [shown, other].map((record) => ({ record, fields }));
  const pair = at < 0 ? {} : { shown, other };
  return { kind: "sort", ...pair, needs, isUnexplained: at >= 0 && fields.length === 0 };
}

/** `pagedThrough` holds the rows of earlier pages. This adds the current page's rows to it. */
export function pagingOf(
  { page, after }: AnalyzedStep,
  { before, now }: ListPair,
  pagedThrough: Set<ExistingRecord>,
): ListOperation {
  const added = now.filter((each) => !before.includes(each));
  const rows = before.filter((each) => !pagedThrough.has(each));
  const [[shown], [first]] = [added as [ExistingRecord], rows];
  const operation = {
    kind: "page",
    shown,
    other: before.find((each) => !now.includes(each)),
  } as const;
  if (!first || pagedThrough.has(shown)) return { ...operation, needs: [] };
  for (const each of rows) pagedThrough.add(each);

  const number = (url?: URL) => Number(url?.searchParams.get("page") ?? 1);
  const count = rows.length * Math.max(1, number(after?.url) - number(page?.url) || 1);
  const [ordered, byId] = [orderedFields([...before, ...added]), idOrder([...before, ...added])];
  // A list that is sorted by name needs no other field, as the set-up always gives the name.
  const isByName = ordered.includes(nameField(shown.schema)?.name ?? "");
  const fields = isByName ? [] : ordered;
  const times = !isByName && byId < 0 ? backdate(shown) : [];
  const needs = [
    { record: first, fields, fills: { rows, count } },
    { record: shown, fields: [...fields, ...times] },
  ];
  return { ...operation, needs, isUnexplained: ordered.length === 0 && byId === 0 };
}

/** A drag sends indexes, so the set-up must make the earlier rows too. */
export function dragOf(step: AnalyzedStep, existing: ExistingRecords): ListOperation | undefined {
  const drop = dropOf(step);
  if (!drop || !step.page) return undefined;
  const { row, list, index } = drop;
  const rows = existing.rowsOn(step.page);
  const upTo = (holder: Element, last: number) => {
    const items = childElements(holder).slice(0, last + 1);
    return rows.filter(({ element }) => items.includes(element)).map(({ record }) => record);
  };
  const from = childElements(row.parent as Element).indexOf(row);
  const lists =
    list === row.parent
      ? [upTo(list, Math.max(from, index))]
      : [upTo(row.parent as Element, from).slice(-1), upTo(list, index - 1)];
  const [shown] = rows.filter(({ element }) => element === row).map(({ record }) => record);
  const position = shown?.schema.fields.find(({ name }) => LIST.positionField.test(name));
  // If the position field is not cast, rely on creation order.
  const fields = position && !position.uncast ? [position.name] : [];
  const needs = lists.flatMap((records) =>
    records.map((record, at) => {
      if (position) record.assume(position, String(at));
      const states = record.schema.fields.filter(({ values }) => values).map(({ name }) => name);
      return { record, fields: list === row.parent ? fields : [...fields, ...states] };
    }),
  );
  const isShuffled = (records: ExistingRecord[]) =>
    records.length > 2 && records.every(hasNumericId) && idOrder(records) === 0;
  const isUnexplained = list === row.parent && fields.length === 0 && lists.some(isShuffled);
  return shown && { kind: "drag", shown, needs, isUnexplained };
}

function giveEnds(field: Field, low: ExistingRecord, high: ExistingRecord): void {
  const [, least, most] = ENDS.find(([type]) => type.test(field.type)) ?? [];
  if (low.values.has(field.name) || high.values.has(field.name)) return;
  low.assume(field, least);
  high.assume(field, most);
}

/** Backdates a record, since those made in the same second tie on time. Returns the fields set. */
function backdate(record: ExistingRecord): string[] {
  const times = record.schema.fields.filter(
    (each) => each.generated && /_datetime/.test(each.type),
  );
  for (const field of times) record.assume(field, "2020-01-01 12:00:00");
  return times.map(({ name }) => name);
}

const hasNumericId = ({ numericId }: ExistingRecord) => !!numericId;

const older = (one: ExistingRecord, other: ExistingRecord) =>
  one.numericId < other.numericId ? one : other;

/** 1 if the values ascend, -1 if they descend, and otherwise 0. */
function direction(values: string[]): number {
  const signs = values
    .slice(1)
    .map((each, index) => each.localeCompare(values[index] ?? "", "en", { numeric: true }));
  return Number(signs.includes(1)) - Number(signs.includes(-1));
}

function idOrder(rows: ExistingRecord[]): number {
  return rows.every(hasNumericId) ? direction(rows.map((row) => String(row.numericId))) : 0;
}

/** The fields by which the rows may be sorted. */
function orderedFields(rows: ExistingRecord[]): string[] {
  return [...(rows[0]?.values.keys() ?? [])].filter((name) => {
    const values = rows.map((row) => row.value(name) ?? "");
    return values.every(Boolean) && direction(values) !== 0;
  });
}
