// Finds the project's schemas and fields by the words that pages use for them.

import { partition } from "es-toolkit";
import type { Field, ProjectFacts, Schema } from "../../project/facts.ts";
import { schemaNamed } from "../../project/records.ts";
import { GENERATED_AUTH, NAMED, RECORD, singular } from "../conventions.ts";
import { memoize, memoizeAll } from "../memo.ts";
import { words, wordsOfName } from "../names.ts";
import { only } from "../pages/select.ts";

/** "line_item" for Shop.Orders.LineItem. */
export const recordName = memoize(({ module }: Schema) =>
  wordsOfName(module.replace(/.*\./, "")).join("_"),
);

/** The schema that "contacts", "line-item" or an association's name such as "author" stands for. */
export const schemaCalled = memoizeAll((facts: ProjectFacts, word: string): Schema | undefined => {
  const name = wordsOfName(word).join("_");
  const stored = facts.schemas.filter(({ source }) => source);
  const named = stored.find(
    (each) => each.source === name || [name, singular(name)].includes(recordName(each)),
  );
  if (named) return named;
  const keys = stored.flatMap(({ fields }) => fields.filter((each) => each.name === `${name}_id`));
  const parent = only([...new Set(keys.flatMap((each) => each.parent ?? []))]);
  if (parent) return schemaNamed(facts, parent);
  // Short names: "period" finds BudgetPeriod if that schema has a `budget_id`.
  const isShortFor = (each: Schema) =>
    each.fields.some(({ name: key }) => recordName(each) === key.replace(/id$/, singular(name)));
  return only(stored.filter(isShortFor));
});

/** The last schema that is named in "delete_todo", "edit-contact" or "ContactLive.Show". */
export const schemaIn = memoizeAll((facts: ProjectFacts, text: string): Schema | undefined => {
  const all = wordsOfName(text);
  for (let end = all.length; end > 0; end--) {
    for (let start = Math.max(0, end - 3); start < end; start++) {
      const schema = schemaCalled(facts, all.slice(start, end).join("_"));
      if (schema) return schema;
    }
  }
  return undefined;
});

export function fieldNamed({ fields }: Schema, name: string): Field | undefined {
  return fields.find((field) => field.name === name);
}

/** The field for a password's hash, which only an account has. */
export function hashField({ fields }: Schema): Field | undefined {
  return fields.find(({ name }) => RECORD.passwordHash.test(name));
}

/** Whether the field is a boolean or has a fixed set of values. */
export const isState = ({ type, values }: Field) => type === "boolean" || !!values;

/** The fields that set-up code can give a value. */
export const settableFields = memoize(({ fields, primaryKey }: Schema) =>
  fields.filter(({ name, generated, virtual }) => {
    const isSecret = RECORD.passwordHash.test(name) || name === GENERATED_AUTH.fields.password;
    return !generated && !virtual && !isSecret && !(name === "id" && primaryKey.includes(name));
  }),
);

/** The field behind a label such as "In stock", "E-mail", "Due" or "Category". */
export const fieldLabelled = memoizeAll((schema: Schema, label: string): Field | undefined => {
  const name = words(label).join("");

  const fields = name ? settableFields(schema) : [];
  return NAMED.fields(name).flatMap((each) =>
    fields.filter((field) => field.name.replaceAll("_", "") === each),
  )[0];
});

/** The field that holds a record's display name. */
export const nameField = memoize((schema: Schema): Field | undefined => {
  const texts = settableFields(schema).filter(({ type, values }) => type === "string" && !values);
  const usual = RECORD.nameFields.flatMap((name) => texts.filter((each) => each.name === name));
  return usual[0] ?? texts.find(({ required }) => required) ?? texts[0];
});

/** The fields with the name field moved to the front. */
export function nameFirst(schema: Schema, fields: Field[]): Field[] {
  return partition(fields, (field) => field === nameField(schema)).flat();
}

/** The foreign key from one schema to another, if there is just one. */
export function keyTo(child: Schema, parent: Schema): Field | undefined {
  return only(child.fields.filter((field) => field.parent === parent.module));
}
