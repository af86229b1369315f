// Which records and values a finished test depends on.

import { escapeRegExp } from "es-toolkit";
import { RECORD } from "../../analysis/conventions.ts";
import type { RequiredRecord } from "../../analysis/existing/list-operations/operation.ts";
import { replaceMarkers } from "../../analysis/existing/markers.ts";
import type { ExistingRecord } from "../../analysis/existing/record.ts";
import { nameField } from "../../analysis/existing/schemas.ts";
import type { Analysis } from "../../analysis/index.ts";
import type { Account } from "./accounts/index.ts";
import type { TestText } from "./model.ts";

/** The records that the test uses, each with its first step and the fields that matter. */
export type UsedRecords = Map<ExistingRecord, { step: number; fields: Set<string> }>;

export function usedRecords(
  analysis: Analysis,
  needs: (RequiredRecord & { step: number })[],
  accounts: Account[],
  texts: TestText[],
): UsedRecords {
  const { existing } = analysis;
  const uses: UsedRecords = new Map();
  const use = (record: ExistingRecord, step: number, fields: string[] = []) => {
    const found = uses.get(record) ?? { step, fields: new Set<string>() };
    for (const field of fields) found.fields.add(field);
    uses.set(record, found);
  };
  // Steps may each create an object for the same unseen record, so merge them by key.
  const byKey = new Map(accounts.map(({ record }) => [record.key, record]));
  for (const { record, step, fields } of needs) {
    if (!byKey.has(record.key)) byKey.set(record.key, record);
    use(byKey.get(record.key) ?? record, step, fields);
  }
  const plain = texts.map(({ text, step }) => ({
    step,
    text: replaceMarkers(text, (index) => {
      if (existing.all[index]) use(existing.all[index], step);
      return "";
    }),
  }));
  const names = new Set([...uses.keys()].map(({ name }) => name));
  for (const record of existing.all) {
    const { name } = record;
    if (!name || names.has(name) || existing.isRemoved(record)) continue;
    const naming = plain.find(({ text }) => isNaming(text, name, record, analysis));
    if (naming && names.add(name)) use(record, naming.step);
  }
  for (const [record, { step }] of uses) use(record, step, fieldsThatMatter(record, plain));
  for (const { record, from, identifier, roles = [] } of accounts)
    use(record, Math.max(0, from), identifier ? [identifier, ...roles] : roles);
  return uses;
}

/** Whether the text names this record. Typed text never does, even if it equals the name. */
function isNaming(text: string, name: string, record: ExistingRecord, analysis: Analysis): boolean {
  if (!holdsWords(text, name) || analysis.stableText.wasTyped(text)) return false;
  return record.isValue(text) || text.includes(`"${name}"`);
}

function fieldsThatMatter({ schema, values, changed }: ExistingRecord, texts: TestText[]) {
  const isInTest = (shown: string) => texts.some(({ text }) => holdsWords(text, shown));
  const name = nameField(schema)?.name ?? "";
  return [
    ...(name === RECORD.firstName ? [name, RECORD.lastName] : [name]),
    ...changed,
    ...[...values].filter(([, value]) => value.texts.some(isInTest)).map(([field]) => field),
    // Dates often decide what a list shows and what a form accepts.
    ...schema.fields.filter(({ type }) => type === "date").map((field) => field.name),
  ];
}

/** Whether `text` holds `part`, and not as a piece of a longer word or number. */
function holdsWords(text: string, part: string): boolean {
  const pattern = String.raw`(?<![\p{L}\p{N}])${escapeRegExp(part)}(?![\p{L}\p{N}])`;
  return !!part && text.includes(part) && new RegExp(pattern, "u").test(text);
}
