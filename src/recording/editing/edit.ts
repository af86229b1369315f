import { isWeb } from "../../page/request.ts";
import type { GestureStep, Recording, Step } from "../format.ts";
import { pageKeys } from "../pages/keys.ts";
import { withChangedValue } from "./change-value.ts";
import { isFieldStep, isSameTarget } from "./field-values.ts";
import { reversed, valueChange, withValueChange } from "./sent-values.ts";

// Each edit returns a new recording and leaves the old one unchanged.
// A step whose evidence may be out of date is marked `unproven`, so that export warns about it.

export type Notes = Pick<Step, "disabled" | "comment" | "selector" | "suggested" | "checks">;

/** Sets a step's comment, locator, assertions or disabled flag. An undefined one is removed. */
export function annotate(recording: Recording, index: number, notes: Notes): Recording {
  const step = recording.steps[index];
  if (!step) return recording;
  const noted = { ...step, ...notes };
  const rest = { ...recording, steps: recording.steps.toSpliced(index, 1) };
  if (noted.bypassed && !noted.disabled)
    return insertSteps(rest, index, [
      { ...noted, unproven: noted.unproven ?? "earlier-edit", bypassed: undefined },
    ]);
  return { ...recording, steps: recording.steps.with(index, noted) };
}

export function removeStep(recording: Recording, index: number): Recording {
  return withSteps(recording, stepsWithout(recording, index));
}

function stepsWithout(recording: Recording, index: number): Step[] {
  const step = recording.steps[index];
  if (!step) return recording.steps;
  if (step.bypassed) return recording.steps.toSpliced(index, 1);
  const earlier = recording.steps.slice(0, index);
  const change = valueChange(recording, earlier, step);
  const later = withValueChange(recording.steps.slice(index + 1), change && reversed(change));
  return earlier.concat(affectsLaterSteps(step) ? withNextRequestUnproven(later) : later);
}

export function insertSteps(recording: Recording, at: number, inserted: Step[]): Recording {
  const earlier = recording.steps.slice(0, at);
  let later = recording.steps.slice(at);
  for (const step of inserted) {
    if (later.length > 0) later = withValueChange(later, valueChange(recording, earlier, step));
    earlier.push(step);
  }
  return {
    ...recording,
    steps: [
      ...earlier,
      ...(inserted.some(affectsLaterSteps) ? withNextRequestUnproven(later) : later),
    ],
  };
}

/** Swaps a step with the next. */
export function swapSteps(recording: Recording, index: number): Recording {
  const [first, second] = recording.steps.slice(index, index + 2);
  if (!first || !second || index < 0) return recording;
  const isLocal = !reachesServer(first) && !reachesServer(second);
  const moved = [second, first].map(
    (step): Step => (isLocal && !sameField(first, second) ? step : markUnproven(step, "moved")),
  );
  return { ...recording, steps: recording.steps.toSpliced(index, 2, ...moved) };
}

/** Replaces the step at `index` with one that has another value or another field. */
export function changeField(recording: Recording, index: number, changed: GestureStep): Recording {
  const edited = withChangedValue(recording, index, markUnproven(changed, "changed"));
  return withSteps(edited, edited.steps);
}

/** Changes a visit's URL, and drops its recorded page. Text that is not a web URL changes nothing. */
export function changeUrl(recording: Recording, index: number, text: string): Recording {
  const step = recording.steps[index];
  if (step?.type !== "visit") return recording;
  // Resolve against the origin, since the step's path changes with each keystroke.
  const { origin } = new URL(step.url);
  if (!URL.canParse(text, origin)) return recording;
  const url = new URL(text, origin);
  if (!isWeb(url) || url.href === step.url) return recording;
  const requests = [{ kind: "document" as const, method: "GET", url: url.href, redirects: [] }];
  const effect = { requests, events: [], dialogs: [] };
  const changed: Step = { ...step, url: url.href, cause: "address", effect };
  return withSteps(recording, recording.steps.with(index, markUnproven(changed, "changed")));
}

/** The recording as it runs: as if its disabled steps were deleted. */
export function withoutDisabled(recording: Recording): Recording {
  const steps = recording.steps.reduceRight(
    (steps, { disabled }, index) =>
      disabled ? stepsWithout({ ...recording, steps }, index) : steps,
    recording.steps,
  );
  return steps === recording.steps ? recording : withSteps(recording, steps);
}

/** An imported step stays "imported": it has no page yet, and replay treats it differently. */
export function markUnproven<Edited extends Step>(
  step: Edited,
  cause: "changed" | "moved",
): Edited {
  return step.unproven === "imported" ? step : { ...step, unproven: cause };
}

function reachesServer({ type, effect }: Step): boolean {
  return type === "visit" || effect.requests.length > 0 || effect.events.length > 0;
}

/** Whether later answers of the server may depend on this step. */
function affectsLaterSteps(step: Step): boolean {
  const { requests, events } = step.effect;
  const writes = requests.some(({ method }) => method !== "GET");
  return isFieldStep(step) || writes || events.some(({ kind }) => kind === "event");
}

function withNextRequestUnproven(steps: Step[]): Step[] {
  const first = steps.findIndex(reachesServer);
  const step = steps[first];
  return step ? steps.with(first, { ...step, unproven: step.unproven ?? "earlier-edit" }) : steps;
}

/** Two radio buttons may be in one group, so they count as the same field. */
function sameField(one: Step, other: Step): boolean {
  if (!isFieldStep(one) || !isFieldStep(other)) return false;
  const bothRadios = one.type === "choose" && other.type === "choose";
  return bothRadios || isSameTarget(one.target, other.target);
}

/** Replaces the steps, and drops the pages that none of them uses. */
export function withSteps(recording: Recording, steps: Step[]): Recording {
  const pages = pageKeys(steps).map((key) => [key, recording.pages[key] ?? ""]);
  return { ...recording, steps, pages: Object.fromEntries(pages) };
}
