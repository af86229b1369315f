import { collapseWhitespace } from "../../../html/text.ts";
import { type Element, hasAttribute } from "../../../html/tree.ts";
import { optionsOf, optionText } from "../../../page/controls.ts";
import { fieldNamer } from "../../../page/names.ts";
import { isMasked } from "../../../recording/secrets/placeholders.ts";
import { isLogin } from "../../accounts.ts";
import { anyLeavesPage } from "../../messages/messages.ts";
import { plainText } from "../../pages/content.ts";
import { iterateSteps } from "../../pages/folding.ts";
import { type AnalyzedStep, fieldName, isEdit, sameForm } from "../../steps.ts";
import { submission, wasRejected } from "../../submissions.ts";

/** The final value that the person entered in one field. */
export interface EnteredValue {
  /** Such as "product[in_stock]". */
  name: string;
  label: string;
  /** What was typed, or the option's text. Absent for a checkbox. */
  text?: string;
  typed: boolean;
  /** The field's initial text. */
  old?: string;
}

/** A form that the server accepted. */
export interface Save {
  step: AnalyzedStep;
  values: EnteredValue[];
}

export function savesIn(steps: AnalyzedStep[], userEmail?: string): Save[] {
  const saves: Save[] = [];
  const edits = new Map<string, { first: AnalyzedStep; last: AnalyzedStep }>();
  for (const step of iterateSteps("Finding saved values", steps)) {
    const name = isEdit(step) && fieldName(step);
    if (name) edits.set(name, { first: edits.get(name)?.first ?? step, last: step });
    const submits = !!submission(step);
    if (submits && wasRejected(step)) continue;
    if (submits && !isLogin(step)) {
      const values = [...edits]
        .filter(([, { last }]) => sameForm(last.form, step.form))
        .flatMap(([name, { first, last }]) => enteredValue(name, first, last) ?? [])
        .filter(({ text = "", old }) => !isMasked(text) && text !== userEmail && text !== old);
      if (values.length > 0) saves.push({ step, values });
    }
    if (submits || anyLeavesPage(step.sent)) edits.clear();
  }
  return saves;
}

function enteredValue(name: string, first: AnalyzedStep, last: AnalyzedStep) {
  const field = last.element as Element;
  const label = fieldLabelOf(field);
  const old = shownValue(first.element as Element);
  switch (last.type) {
    case "fill":
      return { name, label, text: collapseWhitespace(last.value), typed: true, old };
    case "select":
      return { name, label, text: last.options[0]?.text ?? "", typed: false, old };
    case "choose":
      return { name, label, text: label, typed: false };
    case "check":
      return { name, label, typed: false };
    default:
      return undefined;
  }
}

/** The field's label, or else the last part of its name. */
export function fieldLabelOf(field: Element): string {
  const [shown] = fieldNamer(field)(field).shown;
  return shown ?? field.attribs.name?.match(/\w+/g)?.at(-1) ?? "";
}

function shownValue(field: Element): string | undefined {
  if (field.name === "textarea") return plainText(field);
  if (field.name !== "select") return collapseWhitespace(field.attribs.value ?? "");
  const chosen = optionsOf(field).find((each) => hasAttribute(each, "selected"));
  return chosen && optionText(chosen);
}
