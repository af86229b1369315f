// A team, room or project that has no owner field is accessed through a membership.

import { RECORD } from "../../../analysis/conventions.ts";
import type { RequiredRecord } from "../../../analysis/existing/list-operations/operation.ts";
import { ExistingRecord } from "../../../analysis/existing/record.ts";
import { wasForbidden } from "../../../analysis/existing/scanner.ts";
import { keyTo, recordName } from "../../../analysis/existing/schemas.ts";
import { plainText } from "../../../analysis/pages/content.ts";
import { iterateSteps } from "../../../analysis/pages/folding.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { ProjectFacts, Schema } from "../../../project/facts.ts";

/** The join schema, or else the association, that makes an account a member of `group`. */
export function membershipIn(group: Schema, account: Schema, { schemas }: ProjectFacts) {
  if (group === account || group.fields.some(({ parent }) => parent === account.module))
    return undefined;
  const isBare = (join: Schema) => {
    const [own, member] = [recordName(group), recordName(account)];
    return new RegExp(`^(${own}s?_${member}s?|${member}s?_${own}s?)$`).test(recordName(join));
  };
  const joins = schemas.filter((each) => keyTo(each, group) && keyTo(each, account));
  const join = joins.find((each) => RECORD.membership.test(recordName(each)) || isBare(each));
  // Another kind of join schema, such as a ticket or a like, is not a membership.
  const association = group.associations.find(
    ({ kind, schema, name }) =>
      kind === "many_to_many" &&
      schema === account.module &&
      (RECORD.membership.test(name) || (name === account.source && joins.length === 0)),
  )?.name;
  return join || association ? { join, association } : undefined;
}

/** The membership record. It gets the highest role, since the person was never refused access. */
export function membershipNeed(
  join: Schema,
  group: ExistingRecord,
  account: ExistingRecord,
): RequiredRecord {
  const record = new ExistingRecord(join, `${group.key} ${account.key}`);
  for (const parent of [group, account]) record.setParent(parent);
  for (const field of join.fields)
    record.assume(
      field,
      RECORD.topRoles.find((role) => field.values?.includes(role)),
    );
  return { record, fields: [...record.values.keys()] };
}

/** Whether the recording shows a non-member: the person was refused access, or clicked "Join". */
export function wasNonMember(steps: AnalyzedStep[]): boolean {
  const joins = ({ element, sent }: AnalyzedStep) =>
    sent.length > 0 && !!element && RECORD.joins.test(plainText(element));
  for (const step of iterateSteps("Finding accounts", steps))
    if (wasForbidden(step) || (step.type === "click" && joins(step))) return true;
  return false;
}
