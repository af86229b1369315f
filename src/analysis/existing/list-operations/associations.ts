// A filter by another record, such as the recipes of a category.

import type { ProjectFacts } from "../../../project/facts.ts";
import { EVENT } from "../../conventions.ts";
import { isGet } from "../../messages/messages.ts";
import type { AnalyzedStep } from "../../steps.ts";
import type { ExistingRecords } from "../index.ts";
import { ExistingRecord } from "../record.ts";
import { keyTo } from "../schemas.ts";
import type { ListOperation, ListPair } from "./operation.ts";

/** Picks a row that stays, which it associates with the chosen record, and a row that goes. */
export function associationFilterOf(
  step: AnalyzedStep,
  { before, now }: ListPair,
  existing: ExistingRecords,
): ListOperation | undefined {
  const { facts } = existing;
  const onlyReads = step.sent.every((each) =>
    each.kind === "event"
      ? EVENT.queries.test(each.event) || EVENT.chooses.test(each.event)
      : each.kind === "patch" || isGet(each),
  );
  const other = before.find((each) => !now.includes(each));
  const alike = now.filter(({ schema }) => schema === other?.schema);
  const shown = alike.find((each) => !before.includes(each)) ?? alike[0];
  if (!facts || !step.page || !onlyReads || !other || !shown) return undefined;

  // Records that were already in the page's URL were not chosen by this step.
  const earlier = existing.inUrl(step.page.url);
  for (const facet of existing.usedBy(step)) {
    const isChosen = facet.schema !== shown.schema && !earlier.includes(facet);
    const joins = isChosen && tie(shown, facet, facts);
    if (!joins) continue;
    const fields = [keyTo(other.schema, facet.schema)?.name ?? []].flat();
    const needs = [{ record: shown }, { record: other, fields }];
    return {
      kind: "filter",
      shown,
      other,
      needs: [...needs, ...joins.map((record) => ({ record }))],
    };
  }
  return undefined;
}

/** Associates the records. Returns the join records needed, or undefined if they are unrelated. */
function tie(row: ExistingRecord, facet: ExistingRecord, facts: ProjectFacts) {
  if (row.setParent(facet) || facet.setParent(row)) return [];
  const association = row.schema.associations.find(
    ({ kind, schema }) => kind === "many_to_many" && schema === facet.schema.module,
  );
  if (!association) return undefined;
  const schema = facts.schemas.find((each) => keyTo(each, row.schema) && keyTo(each, facet.schema));
  if (!schema) {
    row.links.set(association.name, facet);
    return [];
  }
  const join = new ExistingRecord(schema, `${row.key} ${facet.key}`);
  for (const parent of [row, facet]) join.setParent(parent);
  return [join];
}
