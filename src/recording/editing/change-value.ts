import type { Check, GestureStep, Recording, Step } from "../format.ts";
import { elementOf, treesOf } from "../pages/snapshot.ts";
import { findEchoes } from "./echoes/find.ts";
import { EchoReferences } from "./echoes/references.ts";
import { echoesOf, withEchoesRewritten } from "./echoes/rewrite.ts";
import {
  type FillStep,
  fieldOf,
  type Holding,
  isFieldStep,
  isSameField,
  valueLifetime,
} from "./field-values.ts";
import { withTextSent } from "./sent-text.ts";
import { reversed, valueChange, withValueChange } from "./sent-values.ts";

/**
 * Replaces the step at `index` with `changed`, which has another value or another field. The
 * requests, pages and assertions that depend on the value change with it.
 */
export function withChangedValue(
  recording: Recording,
  index: number,
  changed: GestureStep,
): Recording {
  const step = recording.steps[index];
  if (!step || step.type === "visit") return recording;
  const isSameElement = JSON.stringify(step.target) === JSON.stringify(changed.target);
  if (isSameElement && step.type === "fill" && changed.type === "fill")
    return withChangedText(recording, index, step, changed);

  const earlier = recording.steps.slice(0, index);
  const target = isSameElement ? step.target : changed.target;
  // The old field's echoes do not apply to the new field.
  const own = {
    ...changed,
    target,
    ...(changed.type === "fill" && { echoes: undefined, sentByChance: undefined }),
  };
  const steps = [own, ...recording.steps.slice(index + 1)];
  const [old, now] = [step, own].map((each) => valueChange(recording, earlier, each));
  const lifetime = valueLifetime(steps, target);
  const sent = withValueChange(withValueChange(steps, old && reversed(old)), now, lifetime);
  if (!isSameElement) return { ...recording, steps: [...earlier, ...sent] };
  const later = withFieldChecks(recording, sent, lifetime, step, own);
  const edited = { ...recording, steps: [...earlier, ...later] };
  return withOptionShown(edited, recording, index);
}

/** Replaces echoes of the `original` option's text or value with the newly selected option's. */
function withOptionShown(edited: Recording, original: Recording, index: number): Recording {
  const [old, now] = [original, edited].map(({ steps }) => {
    const step = steps[index];
    return step?.type === "select" && step.options.length === 1 ? step.options[0] : undefined;
  });
  if (!old?.value || !now) return edited;
  for (const shown of ["text", "value"] as const) {
    const echoes = findEchoes(original, index, old[shown], old.value);
    if (Object.keys(echoes).length === 0) continue;
    // A prompt such as "Choose one" has no value, and no page would show it.
    const text = now.value && now[shown];
    const references = new EchoReferences(original, echoes);
    const steps = edited.steps.map((step) => references.update(step, old[shown], text));
    return withEchoesRewritten({ ...edited, steps }, index, echoes, text);
  }
  return edited;
}

function withChangedText(
  recording: Recording,
  index: number,
  step: FillStep,
  changed: FillStep,
): Recording {
  const earlier = recording.steps.slice(0, index);
  const steps = [changed, ...recording.steps.slice(index + 1)];
  const echoes = echoesOf(recording, index, step);
  const references = new EchoReferences(recording, echoes);
  const lifetime = valueLifetime(steps, changed.target, (each) => references.showsInField(each));

  const sent = withTextSent(recording, index, [step, changed], lifetime);
  const later = withFieldChecks(recording, sent, lifetime, step, changed).map((each) =>
    references.update(each, step.value, changed.value),
  );
  const edited = { ...recording, steps: [...earlier, ...later] };
  return withEchoesRewritten(edited, index, echoes, changed.value);
}

/** Updates the assertions on the edited field's own value, for as long as the field holds it. */
function withFieldChecks(
  recording: Recording,
  steps: Step[],
  lifetime: Holding[],
  old: Step,
  now: Step,
): Step[] {
  const field = isFieldStep(old) && fieldOf(recording, old);
  if (!field) return steps;
  return steps.map((step, index) => {
    const { after } = step.effect;
    if (!step.checks || !after || !lifetime[index]?.keeps) return step;
    const isAboutValue = ({ kind, expected, target }: Check) => {
      if ((kind !== "value" && kind !== "checked") || expected !== expectedAfter(old)) return false;
      const element = elementOf(treesOf(recording, after), target);
      return element !== undefined && isSameField(element, field);
    };
    const checks = step.checks.map((check) =>
      isAboutValue(check) ? { ...check, expected: expectedAfter(now) } : check,
    );
    return { ...step, checks };
  });
}

/** What a "value" or "checked" assertion expects of the step's field. */
function expectedAfter(step: Step): string | undefined {
  if (step.type === "fill") return step.value;
  if (step.type === "select") return step.options[0]?.value ?? "";
  return step.type === "check" ? String(step.checked) : undefined;
}
