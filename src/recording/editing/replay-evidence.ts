import { queryAll } from "../../html/query.ts";
import type { AnyNode, Element } from "../../html/tree.ts";
import type { Recording, Snapshot, Step, StepTarget } from "../format.ts";
import { namer, targetFor, treesOf } from "../pages/snapshot.ts";
import { withSteps } from "./edit.ts";
import { isFieldStep } from "./field-values.ts";

/** What the recorder captured during a replay. */
export interface ReplayEvidence {
  /** One for each step that was replayed. Undefined if the step changed nothing on the page. */
  steps: (Step | undefined)[];
  pages: Recording["pages"];
}

/**
 * Matches each replayed step with the step that the recorder captured for it. `counts[i]` is how many
 * had been captured after step `i`. Returns undefined if the user also acted on the page.
 */
export function pairSteps(
  played: Step[],
  captured: Step[],
  counts: number[],
): ReplayEvidence["steps"] | undefined {
  const paired: ReplayEvidence["steps"] = [];
  for (const [index, count] of counts.entries()) {
    const own = captured.slice(counts[index - 1] ?? 0, count);
    const last = own.pop();
    // The click or hover that opens a menu is captured only once an item of the menu is used.
    let earlier = index - 1;
    for (const extra of own.reverse()) {
      while (played[earlier]?.disabled) earlier--;
      if (!paired[earlier] && played[earlier]?.type === extra.type) paired[earlier--] = extra;
      // The planner may add a visit, and the user's pointer may rest on the page.
      else if (extra.type !== "visit" && extra.type !== "hover") return undefined;
    }
    paired.push(last);
  }
  return paired;
}

/**
 * Replaces the evidence of every replayed step, not only of the unproven ones: export recognizes a
 * created record by its id, so all steps must come from one run. Comments, locators and assertions
 * are kept.
 */
export function withEvidence(recording: Recording, evidence: ReplayEvidence): Recording {
  const all = { ...recording, pages: { ...recording.pages, ...evidence.pages } };
  // Any later step may depend on an edit, so only a replay that reaches the end proves it.
  const isComplete = recording.steps.slice(evidence.steps.length).every((step) => step.disabled);
  let shown: Snapshot | undefined;
  const steps = recording.steps.map((step, index): Step => {
    if (index >= evidence.steps.length) return onReplayOrigin(step, recording.steps[0], shown);
    if (step.disabled) return isComplete ? { ...step, bypassed: true } : step;
    const captured = evidence.steps[index];
    const before = shown;
    shown = captured?.effect.after ?? shown;
    const fresh = captured ? fromCaptured(step, captured) : withoutEffect(step, all, shown);
    if (!fresh) return step;
    const { comment, selector, suggested } = step;
    const checks = step.checks?.map((check) => ({
      ...check,
      target: findAgain(check.target, all, check.kind === "absent" ? before : shown),
    }));
    const unproven = isComplete || step.unproven === "imported" ? undefined : step.unproven;
    // Keep `missed`: a replay does not perform the missed gesture, so it cannot detect it.
    const missed = step.type !== "visit" && step.missed && { missed: step.missed };
    return { ...fresh, ...missed, comment, selector, suggested, checks, unproven };
  });
  return withSteps(all, steps);
}

/** The captured step, corrected where a replay does not act as the user did. */
function fromCaptured(step: Step, captured: Step): Step {
  // A link in an email is followed by visiting its URL.
  if (captured.type === "visit" && step.type !== "visit")
    return { ...step, effect: captured.effect };
  // A replay cannot type into a closed shadow root, and only clicks its host.
  if (captured.type === "click" && step.type === "click" && step.closedRoot)
    return { ...captured, closedRoot: true };
  // Keep the step's `typed`: a replayed fill presses no keys, and the user may have set it.
  if (captured.type === "fill" && step.type === "fill" && step.unproven !== "imported")
    return { ...captured, ...(step.typed && { value: step.value }), typed: step.typed };
  // A replay uploads a sample instead of the real file.
  if (captured.type === "upload" && step.type === "upload" && step.unproven !== "imported")
    return { ...captured, files: step.files };
  return captured;
}

/**
 * A step that passed without changing anything: a click that the page ignored, or Uncheck on a box
 * that was not checked. Undefined if the step should keep its old evidence.
 */
function withoutEffect(step: Step, recording: Recording, shown?: Snapshot): Step | undefined {
  if (!shown || step.type === "visit") return undefined;
  const { requests, events } = step.effect;
  if (!step.unproven && (isFieldStep(step) || requests.length + events.length > 0))
    return undefined;
  const target = isFieldStep(step)
    ? findAgain(step.target, recording, shown)
    : { ...step.target, node: undefined, viewNode: undefined };
  const effect = { requests: [], events: [], dialogs: [], after: shown };
  return { ...step, target, before: shown, effect };
}

/** Moves an imported step that has not run yet to the origin where the others were replayed. */
function onReplayOrigin(step: Step, first: Step | undefined, shown: Snapshot | undefined): Step {
  if (step.unproven !== "imported" || first?.type !== "visit" || !shown) return step;
  const [from, to] = [first.url, shown.url].map((url) => `"url":"${new URL(url).origin}/`);
  return JSON.parse(JSON.stringify(step).replaceAll(from as string, () => to as string));
}

/** Finds a target on a new page. If it is not there it loses its address, so that export warns. */
function findAgain(
  target: StepTarget,
  recording: Recording,
  snapshot: Snapshot | undefined,
): StepTarget {
  const { tag, name, selectors } = target;
  const lost = { ...target, node: undefined, viewNode: undefined };
  // Snapshots hold neither frames nor shadow roots.
  if (target.frame || target.frames || target.hosts) return lost;
  const trees = treesOf(recording, snapshot ?? { url: "" });
  const root = trees.view ?? trees.page;
  const nameOf = namer(root);
  const hasName = (element: Element) => nameOf(element) === name;
  const stable = selectors.filter((selector) => !name || !selector.includes(":nth-"));
  const searches = [
    ...selectors.map((selector) => () => ifUnique(matches(root, selector)).filter(hasName)),
    () => matches(root, tag).filter(hasName),
    ...stable.map((selector) => () => matches(root, selector)),
  ];
  for (const search of searches) {
    const [element] = ifUnique(search());
    if (element) return targetFor(trees, element);
  }
  return lost;
}

function ifUnique(elements: Element[]): Element[] {
  return elements.length === 1 ? elements : [];
}

function matches(root: AnyNode, selector: string): Element[] {
  try {
    return queryAll(root, selector);
  } catch {
    return [];
  }
}
