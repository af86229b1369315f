import { textPairs } from "../../page/encode.ts";
import { Fields } from "../../page/fields.ts";
import { clickRequest, isWeb } from "../../page/request.ts";
import type { Effect, GestureStep, Recording, Step, Target } from "../format.ts";
import { pageKeys } from "../pages/keys.ts";
import { elementOf, treesOf } from "../pages/snapshot.ts";
import { isFieldStep, reversed, valueChange, withValueChange } from "./field-values.ts";
import { withTextReplaced } from "./replace-text.ts";

// Each edit gives a new recording and leaves the old one whole, which is all that undo needs.
// Evidence that an edit may have outdated is marked `unproven`, so that export warns of it.

export type Notes = Pick<Step, "disabled" | "comment" | "selector" | "suggested" | "checks">;

/** Changes what is said about a step. An undefined note is removed. */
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
  return earlier.concat(matters(step) ? doubted(later) : later);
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
    steps: [...earlier, ...(inserted.some(matters) ? doubted(later) : later)],
  };
}

/** Swaps a step with the next. */
export function swapSteps(recording: Recording, index: number): Recording {
  const [first, second] = recording.steps.slice(index, index + 2);
  if (!first || !second || index < 0) return recording;
  const quiet = !reachesServer(first) && !reachesServer(second);
  const moved = [second, first].map(
    (step): Step => (quiet && !sameField(first, second) ? step : { ...step, unproven: "moved" }),
  );
  return { ...recording, steps: recording.steps.toSpliced(index, 2, ...moved) };
}

/** Puts a field's step with another value or target in place of the one at `index`. */
export function changeField(recording: Recording, index: number, changed: GestureStep): Recording {
  const step = recording.steps[index];
  if (!step) return recording;
  const earlier = recording.steps.slice(0, index);
  const old = valueChange(recording, earlier, step);
  const own: Step = { ...changed, unproven: "changed" };
  const undone = withValueChange([own, ...recording.steps.slice(index + 1)], old && reversed(old));
  const later = withValueChange(undone, valueChange(recording, earlier, changed));
  const edited = { ...recording, steps: [...earlier, ...later] };
  if (step.type !== "fill" || changed.type !== "fill") return edited;
  const replaced = withTextReplaced(edited, index, step.value, changed.value);
  return withSteps(replaced, replaced.steps);
}

/** Sends a visit elsewhere. What it leads to is not known. Text that is no web URL changes nothing. */
export function changeUrl(recording: Recording, index: number, text: string): Recording {
  const step = recording.steps[index];
  if (step?.type !== "visit" || !URL.canParse(text, step.url)) return recording;
  const url = new URL(text, step.url);
  if (!isWeb(url) || url.href === step.url) return recording;
  const requests = [{ kind: "document" as const, method: "GET", url: url.href, redirects: [] }];
  const effect = { requests, events: [], dialogs: [] };
  const changed: Step = { ...step, url: url.href, cause: "address", effect, unproven: "changed" };
  return withSteps(recording, recording.steps.with(index, changed));
}

/** Points a step at another element of its page. */
export function retarget(recording: Recording, index: number, target: Target): Recording {
  const step = recording.steps[index];
  if (!step || step.type === "visit") return recording;
  const changed = { ...step, target, selector: undefined };
  if (isFieldStep(step)) return changeField(recording, index, changed);

  const [old, now] = [step, changed].map((each) => expectedEffect(recording, each));
  const effect = now && JSON.stringify(old) !== JSON.stringify(now) ? now : step.effect;
  const steps = recording.steps.with(index, { ...changed, effect, unproven: "changed" });
  return withSteps(recording, steps);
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

/** What the markup says that a click would send. How the server would answer is not known. */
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

function reachesServer({ type, effect }: Step): boolean {
  return type === "visit" || effect.requests.length > 0 || effect.events.length > 0;
}

/** Whether later answers of the server may depend on this step. */
function matters(step: Step): boolean {
  const { requests, events } = step.effect;
  const writes = requests.some(({ method }) => method !== "GET");
  return isFieldStep(step) || writes || events.some(({ kind }) => kind === "event");
}

function doubted(steps: Step[]): Step[] {
  const first = steps.findIndex(reachesServer);
  const step = steps[first];
  return step ? steps.with(first, { ...step, unproven: step.unproven ?? "earlier-edit" }) : steps;
}

/** Radio buttons may be one field, so their order matters too. */
function sameField(one: Step, other: Step): boolean {
  if (!isFieldStep(one) || !isFieldStep(other)) return false;
  const bothRadios = one.type === "choose" && other.type === "choose";
  return bothRadios || one.target.selectors[0] === other.target.selectors[0];
}

export function withSteps(recording: Recording, steps: Step[]): Recording {
  const pages = pageKeys(steps).map((key) => [key, recording.pages[key] ?? ""]);
  return { ...recording, steps, pages: Object.fromEntries(pages) };
}
