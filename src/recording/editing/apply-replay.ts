import { queryAll } from "../../html/query.ts";
import type { AnyNode, Element } from "../../html/tree.ts";
import type { Check, Recording, Snapshot, Step } from "../format.ts";
import { namer, targetFor, treesOf } from "../pages/snapshot.ts";
import { withSteps } from "./edit.ts";
import { isFieldStep } from "./field-values.ts";

/** What the recorder saw of each step that a replay got through. A step may have left no trace. */
export interface Witness {
  steps: (Step | undefined)[];
  pages: Recording["pages"];
}

/**
 * For each step that was replayed, the one that the recorder saw. `counts` tell how many it had seen
 * after each. Undefined if it saw a step that the replay did not make.
 */
export function pairSteps(
  played: Step[],
  seen: Step[],
  counts: number[],
): Witness["steps"] | undefined {
  const paired: Witness["steps"] = [];
  for (const [index, count] of counts.entries()) {
    const own = seen.slice(counts[index - 1] ?? 0, count);
    const last = own.pop();
    // What opened a menu becomes a step only once its item is used.
    let earlier = index - 1;
    for (const extra of own.reverse()) {
      while (played[earlier]?.disabled) earlier--;
      if (!paired[earlier] && played[earlier]?.type === extra.type) paired[earlier--] = extra;
      // The plan visits the page of a step that nothing leads to, and a pointer may stray.
      else if (extra.type !== "visit" && extra.type !== "hover") return undefined;
    }
    paired.push(last);
  }
  return paired;
}

/**
 * Replaces the evidence of all the steps that were replayed, not only of the unproven: export tells
 * a created record by its id, so the steps must come from one run. Steps keep their places and notes.
 */
export function withEvidence(recording: Recording, witness: Witness): Recording {
  const all = { ...recording, pages: { ...recording.pages, ...witness.pages } };
  let shown: Snapshot | undefined;
  const steps = recording.steps.map((step, index): Step => {
    if (index >= witness.steps.length) return moved(step, recording.steps[0], shown);
    if (step.disabled) return { ...step, bypassed: true };
    const fresh = witness.steps[index];
    const before = shown;
    shown = fresh?.effect.after ?? shown;
    const evidence = fresh ? gestureFrom(step, fresh) : quiet(step, shown);
    if (!evidence) return step;
    const { comment, selector, suggested } = step;
    const checks = step.checks?.map((check) =>
      anchored(check, all, check.kind === "absent" ? before : shown),
    );
    const { unproven: _, ...proven } = evidence;
    return { ...proven, comment, selector, suggested, checks };
  });
  return withSteps(all, steps);
}

function gestureFrom(step: Step, fresh: Step): Step {
  // A link in a mail is followed by its address.
  if (fresh.type === "visit" && step.type !== "visit") return { ...step, effect: fresh.effect };
  // The replay entered nothing there.
  if (fresh.type === "click" && step.type === "click" && step.closedRoot)
    return { ...fresh, closedRoot: true };
  // The replay sent a sample in the file's place.
  if (fresh.type === "upload" && step.type === "upload" && step.unproven !== "imported")
    return { ...fresh, files: step.files };
  return fresh;
}

/** A click or a key to which the page did not react. Steps that were not made stay as they are. */
function quiet(step: Step, shown: Snapshot | undefined): Step | undefined {
  if (!shown || step.type === "visit" || isFieldStep(step)) return undefined;
  const { requests, events } = step.effect;
  if (!step.unproven && requests.length + events.length > 0) return undefined;
  const target = { ...step.target, node: undefined, viewNode: undefined };
  const effect = { requests: [], events: [], dialogs: [], after: shown };
  return { ...step, target, before: shown, effect };
}

/** An imported step that is still to come follows the others to the origin of the replay. */
function moved(step: Step, first: Step | undefined, shown: Snapshot | undefined): Step {
  if (step.unproven !== "imported" || first?.type !== "visit" || !shown) return step;
  const [from, to] = [first.url, shown.url].map((url) => `"url":"${new URL(url).origin}/`);
  return JSON.parse(JSON.stringify(step).replaceAll(from as string, () => to as string));
}

/** Finds a check's element again. One that is not found keeps no address, so that export warns. */
function anchored(check: Check, recording: Recording, snapshot: Snapshot | undefined): Check {
  const { tag, name, selectors } = check.target;
  const trees = treesOf(recording, snapshot ?? { url: "" });
  const root = trees.view ?? trees.page;
  const nameOf = namer(root);
  const isNamed = (element: Element) => nameOf(element) === name;
  const sturdy = selectors.filter((selector) => !name || !selector.includes(":nth-"));
  const ways = [
    ...selectors.map((selector) => () => only(matches(root, selector)).filter(isNamed)),
    () => matches(root, tag).filter(isNamed),
    ...sturdy.map((selector) => () => matches(root, selector)),
  ];
  for (const way of ways) {
    const [element] = only(way());
    if (element) return { ...check, target: targetFor(trees, element) };
  }
  return { ...check, target: { tag, name, selectors } };
}

function only(elements: Element[]): Element[] {
  return elements.length === 1 ? elements : [];
}

function matches(root: AnyNode, selector: string): Element[] {
  try {
    return queryAll(root, selector);
  } catch {
    return [];
  }
}
