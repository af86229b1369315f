// The rows that a filter by another record needs, such as the recipes of a category.

import { EVENT } from "../../analysis/conventions.ts";
import { type ExistingRecord, newRecord } from "../../analysis/existing/catalog.ts";
import { keyTo } from "../../analysis/existing/schemas.ts";
import type { Analysis } from "../../analysis/index.ts";
import { isGet } from "../../analysis/messages/messages.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import type { Need } from "./model.ts";

/** One row that stays, tied to the chosen record, and one that goes. */
export function facetNeeds(step: AnalyzedStep, { existing }: Analysis): Need[] {
  const { page, after, sent } = step;
  const { facts } = existing;
  const onlyReads = sent.every((each) =>
    each.kind === "event" ? EVENT.queries.test(each.event) : each.kind === "patch" || isGet(each),
  );
  if (!facts || !page || after?.url.pathname !== page.url.pathname || !onlyReads) return [];
  const recordsOn = (each: TestPage) => existing.rowsOn(each).map(({ record }) => record);
  const [before, now] = [recordsOn(page), recordsOn(after)];
  const goes = before.find((each) => !now.includes(each));
  const alike = now.filter(({ schema }) => schema === goes?.schema);
  const stays = alike.find((each) => !before.includes(each)) ?? alike[0];
  if (!goes || !stays) return [];

  return existing.usedBy(step).flatMap((facet): Need[] => {
    const isOther = facet.schema !== stays.schema && facet !== existing.subjectOf(page);
    const joins = isOther && tie(stays, facet, facts);
    if (!joins) return [];
    const fields = [keyTo(goes.schema, facet.schema)?.name ?? []].flat();
    return [{ record: stays }, { record: goes, fields }, ...joins.map((record) => ({ record }))];
  });
}

/** Notes how the two belong together, if they can. Returns the join records that this takes. */
function tie(row: ExistingRecord, facet: ExistingRecord, facts: ProjectFacts) {
  if (setParent(row, facet)) return [];
  const association = row.schema.associations.find(
    ({ kind, schema }) => kind === "many_to_many" && schema === facet.schema.module,
  );
  if (!association) return undefined;
  const schema = facts.schemas.find((each) => keyTo(each, row.schema) && keyTo(each, facet.schema));
  if (!schema) {
    row.links.set(association.name, facet);
    return [];
  }
  const join = newRecord(schema, `${row.key} ${facet.key}`);
  for (const parent of [row, facet]) setParent(join, parent);
  return [join];
}

function setParent(child: ExistingRecord, parent: ExistingRecord): boolean {
  const key = keyTo(child.schema, parent.schema);
  if (key) child.parents.set(key.name, { record: parent, encloses: true });
  return !!key;
}
