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
import { fieldKind } from "../../page/controls.ts";
import type { ProjectFacts } from "../../project/facts.ts";

/** A "has already been taken" error needs an existing record with the same value. */
export function duplicateNeeds(
  step: AnalyzedStep,
  { existing, steps }: Analysis,
): RequiredRecord[] {
  const { facts } = existing;
  const errors = facts && step.after ? fieldErrorsIn(step.after.root) : [];
  return errors.flatMap(({ element, text }): RequiredRecord[] => {
    const taken = facts && RECORD.takenError.test(text) && schemaFieldBeside(element, facts);
    if (!taken) return [];
    const { name, schema, field } = taken;
    const value = valuesIn(step.sent.at(-1)).get(name);
    if (typeof value !== "string") return [];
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

/** An error follows its field. A hidden one counts only if no visible one is in a schema. */
function schemaFieldBeside(error: Element, facts: ProjectFacts) {
  const inSchema = fieldsBeside(error).flatMap((element) => {
    const { name = "" } = element.attribs;
    const { owner, field } = partsOfName(name);
    const schema = schemaCalled(facts, owner);
    return schema && field !== "id" && fieldNamed(schema, field)
      ? { element, name, schema, field }
      : [];
  });
  return inSchema.findLast(({ element }) => fieldKind(element)) ?? inSchema.at(-1);
}
