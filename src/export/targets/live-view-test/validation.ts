import type { Element } from "../../../html/tree.ts";
import type { Evidence } from "../../evidence/index.ts";
import { type EventMessage, isEvent } from "../../evidence/messages.ts";
import { outcomesOf } from "../../evidence/outcomes.ts";
import { isEdit, type Scene, sameForm } from "../../evidence/scenes.ts";
import { differences } from "../../evidence/values.ts";
import { perNode } from "../../memo.ts";
import { allElements, only } from "../../select.ts";
import { formDefaults } from "./model.ts";

/**
 * Whether a step's change only had the form rendered back, and the next step's change repeats its
 * values. One `render_change` then stands for both.
 */
export function nextChangeSaysAll(scene: Scene, evidence: Evidence): boolean {
  const next = evidence.scenes[scene.index + 1];
  const [own, following] = [validationBy(scene), next && validationBy(next)];
  if (!own || own.event !== following?.event || !scene.form || !next?.form) return false;
  if (!sameForm(scene.form, next.form) || offers(scene.form) !== offers(next.form)) return false;
  const echoed = differences(formDefaults(next.form), own.values).length === 0;
  return echoed && !scene.beforeLate && !!outcomesOf(scene, evidence).next().done;
}

function validationBy(scene: Scene): EventMessage | undefined {
  const message = only(scene.sent);
  const isPlainEdit = isEdit(scene) && scene.step.type !== "upload";
  return isPlainEdit && isEvent(message, "change") && /^validate/.test(message.event)
    ? message
    : undefined;
}

/** The fields and options that a form has. */
const offers = perNode((form: Element): string => {
  const fields = allElements(form).filter(({ name }) =>
    /^(input|select|textarea|option)$/.test(name),
  );
  const describe = ({ name, attribs }: Element) => [
    name === "option" ? attribs.value : attribs.name,
    attribs.disabled,
  ];
  return JSON.stringify(fields.map(describe));
});
