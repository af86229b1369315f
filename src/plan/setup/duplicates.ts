import { RECORD } from "../../analysis/conventions.ts";
import type { RequiredRecord } from "../../analysis/existing/list-operations/operation.ts";
import { ExistingRecord } from "../../analysis/existing/record.ts";
import { fieldNamed, schemaCalled } from "../../analysis/existing/schemas.ts";
import { partsOfName } from "../../analysis/existing/values.ts";
import type { Analysis } from "../../analysis/index.ts";
import { valuesIn } from "../../analysis/messages/messages.ts";
import { fieldErrorsIn, fieldsBeside } from "../../analysis/pages/content.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { submission, wasRejected } from "../../analysis/submissions.ts";
import type { Element } from "../../html/tree.ts";

const NOT_ENTERED = /(^|\[)(id\]?$|_)/;
const nameOf = ({ attribs }: Element) => attribs.name ?? "";

/** A "has already been taken" error needs an existing record with the same value. */
export function duplicateNeeds(
  step: AnalyzedStep,
  { existing, steps }: Analysis,
): RequiredRecord[] {
  const { facts } = existing;
  const errors = facts && step.after ? fieldErrorsIn(step.after.root) : [];
  return errors.flatMap(({ element, text }): RequiredRecord[] => {
    // An error follows its field. A hidden `id` may stand between them.
    const names = RECORD.takenError.test(text) ? fieldsBeside(element).map(nameOf) : [];
    const name = names.findLast((each) => !NOT_ENTERED.test(each)) ?? "";
    const { owner, field } = partsOfName(name);
    const schema = facts && schemaCalled(facts, owner);
    const value = valuesIn(step.sent.at(-1)).get(name);
    if (!schema || !fieldNamed(schema, field) || typeof value !== "string") return [];
    const savedIt = (each: AnalyzedStep) =>
      valuesIn(submission(each)).get(name) === value && !wasRejected(each);
    if (steps.slice(0, step.index).some(savedIt)) return [];
    const known = existing.all.find(
      (each) => each.schema === schema && each.value(field) === value,
    );
    const record = known ?? new ExistingRecord(schema, value);
    if (!known) record.values.set(field, { value, texts: [value], source: "form" });
    return [{ record, fields: [field] }];
  });
}
