import { type Element, elementsIn, rootOf } from "../../html/tree.ts";
import { controlType, fieldKind, optionsOf } from "../../page/controls.ts";
import { type Entered, Fields, optionValue } from "../../page/fields.ts";
import type { Recording, Step, StepTarget } from "../format.ts";
import { addressOf } from "../pages/address.ts";
import { elementOf, treesOf } from "../pages/snapshot.ts";

// The steps that enter something into a field, and how long the field keeps it.

const FIELD_STEPS = ["fill", "select", "check", "choose", "upload"] as const;

export type FieldStep = Extract<Step, { type: (typeof FIELD_STEPS)[number] }>;
export type FillStep = Extract<Step, { type: "fill" }>;

export function isFieldStep(step: Step): step is FieldStep {
  return FIELD_STEPS.some((type) => type === step.type);
}

export function enteredBy(step: Step, field: Element): Entered {
  switch (step.type) {
    case "fill":
      return { value: step.value };
    case "select": {
      const values = step.options.map(({ value }) => value);
      return { selected: optionsOf(field).filter((each) => values.includes(optionValue(each))) };
    }
    case "upload":
      return { files: step.files.map((file) => ({ ...file, bytes: new Uint8Array() })) };
    default:
      return { checked: step.type !== "check" || step.checked };
  }
}

/** The step's element, on the page before the step. */
export function fieldOf(recording: Recording, step: FieldStep): Element | undefined {
  return elementOf(treesOf(recording, step.before), step.target);
}

export function isSameTarget({ selectors: [one] }: StepTarget, { selectors: [other] }: StepTarget) {
  return one !== undefined && one === other;
}

/** Whether two elements, possibly from two renders of a form, are the same field. */
export function isSameField(one: Element, other: Element): boolean {
  const isChoice = ["checkbox", "radio"].includes(controlType(one));
  const keys = ["name", "id", ...(isChoice ? ["value"] : [])];
  if (one.name !== other.name || keys.some((key) => one.attribs[key] !== other.attribs[key]))
    return false;
  return Boolean(one.attribs.name || one.attribs.id) || addressOf(one) === addressOf(other);
}

/** The fields of `element`'s page after step `index`, with what was entered but not yet submitted. */
export function fieldsAfter(recording: Recording, index: number, element: Element): Fields {
  const steps = recording.steps.slice(0, index + 1).filter(({ disabled }) => !disabled);
  const start = steps.findLastIndex(resetsFields);
  const candidates = elementsIn(rootOf(element), (each) => !!fieldKind(each));
  const fields = new Fields();
  for (const step of steps.slice(start + 1).filter(isFieldStep)) {
    const recorded = fieldOf(recording, step);
    const field = recorded && candidates.find((each) => isSameField(each, recorded));
    if (field) fields.enter(field, enteredBy(step, field));
  }
  return fields;
}

/** The state of an entered value during one later step. */
export interface Holding {
  /** The step's requests and events may send the value. */
  maySend: boolean;
  /** The field still holds the value after the step. */
  keeps: boolean;
}

/**
 * Follows a value that was entered into `target` through `steps`. The field loses it when it is
 * entered again or the page is left. `showsValue` says whether the server rendered the value into
 * the field after a step, as it does for an edit form.
 */
export function valueLifetime(
  steps: Step[],
  target: StepTarget,
  showsValue: (step: Step) => boolean = () => false,
): Holding[] {
  let [isOnPage, keeps] = [true, true];
  return steps.map((step) => {
    const isEnteredAgain =
      isFieldStep(step) && step.target !== target && isSameTarget(step.target, target);
    const maySend = isOnPage && !isEnteredAgain;
    // A form that comes back with errors is sent again with the same values.
    const isRejected = step.effect.requests.every((each) => each.params && !each.redirects[0]);
    const leaves = (loadsPage(step) && !isRejected) || navigates(step);
    keeps = resetsFields(step) ? showsValue(step) : keeps && !isEnteredAgain;
    isOnPage = keeps || (maySend && !leaves);
    return { maySend, keeps };
  });
}

export function loadsPage({ type, effect }: Step): boolean {
  return type === "visit" || effect.requests.some(({ kind }) => kind === "document");
}

/** Whether the fields hold only what the server rendered after this step. */
function resetsFields(step: Step): boolean {
  return loadsPage(step) || navigates(step) || submits(step);
}

/** A LiveView patch, navigation or redirect. */
function navigates({ effect }: Step): boolean {
  return effect.events.some(({ kind }) => kind !== "event");
}

/** A LiveView form's submit. */
function submits({ effect }: Step): boolean {
  return effect.events.some((each) => each.kind === "event" && each.type === "submit");
}
