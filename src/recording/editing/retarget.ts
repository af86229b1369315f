import { type Element, hasAttribute } from "../../html/tree.ts";
import {
  type FieldKind,
  fieldKind,
  formOf,
  isDisabled,
  labelledControl,
  optionsOf,
  optionText,
} from "../../page/controls.ts";
import { textPairs } from "../../page/encode.ts";
import { Fields, optionValue } from "../../page/fields.ts";
import { closest } from "../../page/page.ts";
import { clickRequest } from "../../page/request.ts";
import type { Effect, GestureStep, Recording, Step, StepTarget } from "../format.ts";
import { elementOf, treesOf } from "../pages/snapshot.ts";
import { changeField, markUnproven, withSteps } from "./edit.ts";
import { isFieldStep } from "./field-values.ts";

const NEEDED_FIELDS: Partial<Record<Step["type"], [kind: FieldKind, name: string]>> = {
  fill: ["text", "a text field"],
  select: ["select", "a select"],
  check: ["checkbox", "a checkbox"],
  choose: ["radio", "a radio button"],
  upload: ["file", "a file input"],
  submit: ["text", "a text field"],
};

/** The element that the user meant to pick: for a field step, a label's or option's field. */
export function intendedElement(step: GestureStep, picked: Element): Element {
  if (!NEEDED_FIELDS[step.type] || fieldKind(picked)) return picked;
  const around = closest(picked, (each) => each.name === "label" || !!fieldKind(each));
  return (around?.name === "label" ? labelledControl(around) : around) ?? picked;
}

/** Why the step cannot act on this element, or undefined if it can. */
export function whyNotTarget(step: GestureStep, element: Element): string | undefined {
  const kind = fieldKind(element);
  const [needed, name] = NEEDED_FIELDS[step.type] ?? [];
  if (needed && kind !== needed) return `This step needs ${name}.`;
  if (step.type === "click" && ((kind && kind !== "text") || element.name === "option"))
    return "A click step cannot set this field. Record a new step for it.";
  if (closest(element, ({ name }) => name === "head") || element.attribs.type === "hidden")
    return "This element is not shown on the page.";
  if (step.type !== "hover" && isDisabled(element)) return "This element is disabled.";
  if (step.type === "fill" && hasAttribute(element, "readonly")) return "This field is read-only.";
  if (step.type === "submit" && (!formOf(element) || element.name !== "input"))
    return "Enter in this field submits no form.";
  if (step.type === "upload" && step.files.length > 1 && !hasAttribute(element, "multiple"))
    return "This file input takes only one file.";
  return undefined;
}

/** Points a step at another element of its page. Does nothing if `whyNotTarget` rejects it. */
export function retarget(recording: Recording, index: number, target: StepTarget): Recording {
  const step = recording.steps[index];
  if (!step || step.type === "visit") return recording;
  const element = elementOf(treesOf(recording, step.before), target);
  if (!element || whyNotTarget(step, element)) return recording;
  const changed = { ...adaptedTo(element, step), target, selector: undefined };
  if (isFieldStep(step)) return changeField(recording, index, changed);

  const [old, now] = [step, changed].map((each) => expectedEffect(recording, each));
  const effect = now && JSON.stringify(old) !== JSON.stringify(now) ? now : step.effect;
  const edited = markUnproven({ ...changed, effect }, "changed");
  return withSteps(recording, recording.steps.with(index, edited));
}

/** Drops the parts of a step that belong to its old element. */
function adaptedTo(element: Element, step: GestureStep): GestureStep {
  if (step.type === "check" || step.type === "choose") return { ...step, label: undefined };
  if (step.type === "click") return { ...step, position: undefined, selection: undefined };
  if (step.type === "upload") return { ...step, chooser: undefined };
  if (step.type !== "select") return step;
  const texts = step.options.map(({ text }) => text);
  const same = optionsOf(element).filter((option) => texts.includes(optionText(option)));
  const selected = same.length > 0 ? same : new Fields().selected(element);
  const options = selected
    .slice(0, hasAttribute(element, "multiple") ? undefined : 1)
    .map((option) => ({ value: optionValue(option), text: optionText(option) }));
  return { ...step, options };
}

/** What a click would send, going by the markup. The server's answer is unknown. */
function expectedEffect(recording: Recording, { before, target }: GestureStep): Effect {
  const trees = treesOf(recording, before);
  const element = elementOf(trees, target);
  const effect: Effect = { requests: [], events: [], dialogs: [] };
  const event = element?.attribs["phx-click"];
  if (before.view && event && !event.startsWith("[")) {
    const values = Object.entries(element.attribs).flatMap(([name, value]) =>
      name.startsWith("phx-value-") ? [[name.slice("phx-value-".length), value]] : [],
    );
    const value = Object.fromEntries(values);
    return { ...effect, events: [{ kind: "event", type: "click", event, value }] };
  }
  const page = { url: before.url, tree: trees.page, encoding: "utf-8", fields: new Fields() };
  const request = element && clickRequest(page, element);
  if (!request) return effect;
  const { method, url, body } = request;
  const params = body && { params: textPairs(body.entries) };
  return { ...effect, requests: [{ kind: "document", method, url, ...params, redirects: [] }] };
}
