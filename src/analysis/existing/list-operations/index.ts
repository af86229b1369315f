// Finds the rows that a test needs for a search, filter, sort, next page or drag.

import { LIST, RECORD } from "../../conventions.ts";
import type { Analysis } from "../../index.ts";
import { memoizePermanently } from "../../memo.ts";
import { isGet } from "../../messages/messages.ts";
import { isValidation } from "../../outcomes/changes.ts";
import { iterateSteps } from "../../pages/folding.ts";
import type { TestPage } from "../../pages/test-page.ts";
import { asksForLaterPage } from "../../records/lists.ts";
import type { AnalyzedStep } from "../../steps.ts";
import { submission } from "../../submissions.ts";
import type { ExistingRecords } from "../index.ts";
import type { ExistingRecord } from "../record.ts";
import { associationFilterOf } from "./associations.ts";
import { emptySearch, filterOf } from "./filters.ts";
import { type ListOperation, paramsOf, requestKeywords } from "./operation.ts";
import { dragOf, pagingOf, sortOf } from "./orders.ts";

/** Indexed by step. */
export const listOperationsOf = memoizePermanently(
  ({ steps, existing }: Analysis): (ListOperation | undefined)[] => {
    const pagedThrough = new Set<ExistingRecord>();
    return existing.facts
      ? Array.from(iterateSteps("Comparing lists", steps), (step) =>
          operationOf(step, existing, pagedThrough),
        )
      : [];
  },
);

function operationOf(
  step: AnalyzedStep,
  existing: ExistingRecords,
  pagedThrough: Set<ExistingRecord>,
) {
  const { page, after, element, sent } = step;
  if (!page || !after || page.url.pathname !== after.url.pathname || !sent[0]) return undefined;
  if (step.type === "drag") return dragOf(step, existing);
  if (submission(step) && !sent.every(isGet)) return undefined;
  // A form that saves on each change may move its record's row.
  if (element && isValidation(step) && existing.editedIn(element, page)) return undefined;
  const recordsOn = (each: TestPage) => [
    ...new Set(existing.rowsOn(each).map((row) => row.record)),
  ];
  const all = { before: recordsOn(page), now: recordsOn(after) };
  const facet = associationFilterOf(step, all, existing);
  if (facet || (element && existing.setupRowAround(element, page))) return facet;

  const differing =
    all.before.find((each, index) => each !== all.now[index]) ?? all.now[all.before.length];
  if (!differing) return emptySearch(step, existing);
  const isAlike = ({ schema }: ExistingRecord) => schema === differing.schema;
  const rows = { before: all.before.filter(isAlike), now: all.now.filter(isAlike) };
  const hasNew = rows.now.some((each) => !rows.before.includes(each));
  if (asksForPage(step) && hasNew && rows.before[0]) return pagingOf(step, rows, pagedThrough);
  const isAsLong = rows.before.length === rows.now.length;
  const sorts = isAsLong && (!hasNew || LIST.sorts.test(requestKeywords(step)));
  return sorts ? sortOf(step, rows) : filterOf(step, rows, existing);
}

export function asksForPage(step: AnalyzedStep): boolean {
  return (
    step.sent.some((each) => each.kind === "event" && RECORD.pages.test(each.event)) ||
    paramsOf(step).some(asksForLaterPage)
  );
}
