import { EVENT } from "../../../analysis/conventions.ts";
import type { Analysis } from "../../../analysis/index.ts";
import { memoize } from "../../../analysis/memo.ts";
import { type EventMessage, isEvent } from "../../../analysis/messages/messages.ts";
import { differences } from "../../../analysis/messages/values.ts";
import { outcomesOf } from "../../../analysis/outcomes/outcomes.ts";
import { allElements, only } from "../../../analysis/pages/select.ts";
import { type AnalyzedStep, isEdit, sameForm } from "../../../analysis/steps.ts";
import type { Element } from "../../../html/tree.ts";
import { formDefaults } from "../../../libraries/live-view-test.ts";

/**
 * Whether a step's change only re-rendered the form, and the next step's change repeats its values.
 * One `render_change` then covers both.
 */
export function isSupersededChange(step: AnalyzedStep, analysis: Analysis): boolean {
  const next = analysis.steps[step.index + 1];
  const [own, following] = [validationBy(step), next && validationBy(next)];
  if (!own || own.event !== following?.event || !step.form || !next?.form) return false;
  if (!sameForm(step.form, next.form) || offers(step.form) !== offers(next.form)) return false;
  const echoed = differences(formDefaults(next.form), own.values).length === 0;
  return echoed && !step.afterFirstReply && !!outcomesOf(step, analysis).next().done;
}

function validationBy(step: AnalyzedStep): EventMessage | undefined {
  const message = only(step.sent);
  const isPlainEdit = isEdit(step) && step.type !== "upload";
  return isPlainEdit && isEvent(message, "change") && EVENT.validates.test(message.event)
    ? message
    : undefined;
}

/** A signature of a form's fields and options. */
const offers = memoize((form: Element): string => {
  const fields = allElements(form).filter(({ name }) =>
    /^(input|select|textarea|option)$/.test(name),
  );
  const describe = ({ name, attribs }: Element) => [
    name === "option" ? attribs.value : attribs.name,
    attribs.disabled,
  ];
  return JSON.stringify(fields.map(describe));
});
