import type { Field, Schema } from "../../../project/facts.ts";
import { RECORD } from "../../conventions.ts";
import { fieldNamed, hashField, nameField, schemaCalled } from "../../existing/schemas.ts";
import { partsOfName } from "../../existing/values.ts";
import type { Analysis } from "../../index.ts";
import { valuesIn } from "../../messages/messages.ts";
import { flashesIn } from "../../pages/content.ts";
import { only } from "../../pages/select.ts";
import { submission } from "../../submissions.ts";
import type { EnteredValue, Save } from "./saves.ts";

/** A record that the test can look up, with the values that the form sent. */
export interface StoredRecord {
  repo: string;
  schema: Schema;
  values: { field: Field; value: string }[];
}

/** By field type, the values that are stored exactly as sent. */
const STORED_AS_SENT: Record<string, RegExp> = {
  string: /^\S([^\r\n]*\S)?$/,
  boolean: /^(true|false)$/,
  integer: /^(0|-?[1-9]\d{0,8})$/,
  enum: /^[a-z_]\w*$/,
};

/** The record to look up for the saved values that no page showed, if the project is known. */
export function storedRecord(
  { step, values }: Save,
  unshown: EnteredValue[],
  { existing, records }: Analysis,
): StoredRecord | undefined {
  const { facts } = existing;
  const repo = only(facts?.repos ?? [])?.module;
  const owner = unshown.map(({ name }) => partsOfName(name).owner).find(Boolean);
  const schema = facts && owner ? schemaCalled(facts, owner) : undefined;
  // A wizard's first page stores nothing yet, and neither does an unconfirmed email change.
  const flashes = step.after ? flashesIn(step.after.root) : [];
  const isStored =
    records.createdBy(step).length > 0 || flashes.some(({ text }) => RECORD.savedFlash.test(text));
  if (!repo || !schema?.source || !isStored) return undefined;

  const sent = valuesIn(submission(step));
  const stored = (entered: EnteredValue) => {
    const { owner: own, field: name } = partsOfName(entered.name);
    const field = own === owner ? fieldNamed(schema, name) : undefined;
    const value = String(sent.get(entered.name));
    if (!field || field.virtual || !STORED_AS_SENT[field.type]?.test(value)) return [];
    // Apps often change the case of these fields, or store them only once confirmed.
    const isTidied = RECORD.tidied.test(name) && (hashField(schema) || /[^a-z@._-]/.test(value));
    return isTidied || (entered.typed && entered.text !== value) ? [] : [{ field, value }];
  };
  const checked = unshown.flatMap(stored);
  const naming = values.flatMap(stored).filter(({ field }) => field === nameField(schema));
  const all = [...naming, ...checked.filter(({ field }) => field !== naming[0]?.field)];
  return checked.length > 0 ? { repo, schema, values: all } : undefined;
}
