// The set-up as the panel shows it.

import { nameFirst, recordName, settableFields } from "../../analysis/existing/schemas.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import { makerId, REPO, usableMakers } from "./makers.ts";
import type { SetupRecord } from "./model.ts";

export interface SetupItem {
  /** Its key in the recording's `setup`. */
  key: string;
  /** Such as "Shop.Crm.Contact", and "contact". */
  schema: string;
  name: string;
  table?: string;
  copies?: number;
  /** The login helper that makes it. Such a record cannot be changed. */
  helper?: string;
  /** The `id` of one of `makers`. */
  maker: string;
  makers: { id: string; label: string }[];
  /** The fields that can be given a value. `value` is what the test writes, `shown` what a page showed. */
  fields: { name: string; type: string; values?: string[]; value?: string; shown?: string }[];
  /** The keys of the records that it belongs to. */
  parents: string[];
}

export function summaryOf(
  records: SetupRecord[],
  facts: ProjectFacts,
  helper?: string,
): SetupItem[] {
  return records.map(({ record, maker, copies, given, args, attrs, updates }) => {
    const { key, schema } = record;
    const values = [...args, ...attrs.values(), ...updates.values()].filter((e) => e !== "attrs");
    const literals = values.filter((each) => each.kind === "literal");
    const makers = usableMakers(facts, schema).map((each) => ({
      id: makerId(each),
      label: each.kind === "factory" ? `insert(:${each.name})` : each.name,
    }));
    return {
      key,
      schema: schema.module,
      name: recordName(schema),
      table: schema.source,
      copies,
      helper: given && helper,
      maker: maker ? makerId(maker) : REPO,
      makers: [...makers, { id: REPO, label: "Repo.insert!" }],
      fields: nameFirst(schema, settableFields(schema))
        .filter(({ parent, type }) => !parent && type !== "embed")
        .map((field) => {
          const value = literals.find((each) => each.field === field)?.text;
          const { name, type, values } = field;
          return { name, type, values, value, shown: record.value(name) };
        }),
      parents: values.flatMap((each) => ("of" in each ? each.of.record.key : [])),
    };
  });
}
