import type { Field, Schema } from "../../../project/facts.ts";
import { LIST, RECORD } from "../../conventions.ts";
import { textRunsNotIn } from "../../pages/content.ts";
import type { AnalyzedStep } from "../../steps.ts";
import type { ExistingRecords } from "../index.ts";
import { ExistingRecord } from "../record.ts";
import { fieldLabelled, nameField, schemaIn } from "../schemas.ts";
import { valueFor } from "../values.ts";
import { type ListOperation, type ListPair, paramsOf } from "./operation.ts";

const searchTerm = (step: AnalyzedStep) =>
  paramsOf(step).find(([name]) => RECORD.searches.test(name))?.[1];

/** Picks a row that stays and a row that goes, with the values that explain the difference. */
export function filterOf(
  step: AnalyzedStep,
  { before, now }: ListPair,
  existing: ExistingRecords,
): ListOperation {
  const term = searchTerm(step);
  const kept = [...now.filter((each) => !before.includes(each)), ...now];
  const shown = kept.find((each) => term && fieldsHolding(each, term).length > 0) ?? kept[0];
  const gone = before.find((each) => !now.includes(each));
  const { schema } = (shown ?? gone) as ExistingRecord;
  // If the list was empty before the search, use a non-matching record from another page.
  const isLeftOut = (each: ExistingRecord) =>
    each.schema === schema && !now.includes(each) && !fieldsHolding(each, term ?? "")[0];
  const other = gone ?? (term && !before[0] ? existing.all.find(isLeftOut) : undefined);

  const deciding = paramsOf(step).flatMap(([name, text]) => {
    const { field, value } = askedFor(schema, name, text) ?? {};
    if (!field) return shown ? fieldsHolding(shown, text) : [];
    shown?.assume(field, value);
    other?.assume(field, value && otherValue(field, value));
    return field.name;
  });
  // If no visible value matches the search, assume that a hidden long-text field does.
  const hidden = schema.fields.find(
    (field) => isLongText(field, schema) && !shown?.values.has(field.name),
  );
  if (deciding.length === 0 && term && hidden && shown) {
    shown.assume(hidden, term);
    deciding.push(hidden.name);
  }
  const needs = [shown, other].flatMap((record) =>
    record ? { record, fields: deciding.length > 0 ? deciding : [...record.values.keys()] } : [],
  );
  const isExplained = deciding.length > 0 || (!term && (!other || differ(shown, other)));
  return { kind: "filter", shown, other, needs, isUnexplained: !!shown && !isExplained };
}

/** A test of "No recipes found" is only meaningful if a non-matching recipe exists. */
export function emptySearch(
  step: AnalyzedStep,
  { facts }: ExistingRecords,
): ListOperation | undefined {
  const runs =
    step.after && searchTerm(step) ? textRunsNotIn(step.after.root, step.page?.root) : [];
  const [, noun] = runs.map(({ text }) => LIST.nothingFound.exec(text)).find(Boolean) ?? [];
  const schema = facts && noun ? schemaIn(facts, noun) : undefined;
  return schema && { kind: "filter", needs: [{ record: new ExistingRecord(schema, "no match") }] };
}

function isLongText(field: Field, schema: Schema): boolean {
  const { type, name, virtual } = field;
  return type === "string" && field !== nameField(schema) && !virtual && RECORD.longText.test(name);
}

function fieldsHolding({ values }: ExistingRecord, text: string): string[] {
  const part = text.trim().toLowerCase();
  return [...values].flatMap(([name, { value }]) =>
    value.toLowerCase().includes(part) ? name : [],
  );
}

/** Whether the two records differ in a known value other than their name. */
function differ(one: ExistingRecord | undefined, other: ExistingRecord): boolean {
  const naming = nameField(other.schema)?.name;
  return [...(one?.values ?? [])].some(
    ([name, { value }]) => name !== naming && value !== (other.value(name) ?? value),
  );
}

/** The field that `status=paid`, `filter=paid` or `show=archived` filters by. */
function askedFor(schema: Schema, name: string, text: string) {
  if (RECORD.searches.test(name)) return undefined;
  const named = fieldLabelled(schema, name);
  const value = named && !named.parent && valueFor(named, text);
  if (named && value) return { field: named, value };
  const flag = fieldLabelled(schema, text);
  if (flag?.type === "boolean") return { field: flag, value: "true" };
  const state = schema.fields.find((field) => field.values && valueFor(field, text));
  return state && { field: state, value: valueFor(state, text) };
}

/** A value that is not `text`, for a row that a filter must leave out. */
function otherValue({ type, values }: Field, text: string): string | undefined {
  if (type === "boolean") return String(text !== "true");
  return values?.find((each) => each !== text);
}
