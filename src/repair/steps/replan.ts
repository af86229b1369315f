// Plans a step again on another rendering of its page.
import type { ExportResult } from "../../export/index.ts";
import type { Element } from "../../html/tree.ts";
import type { SeenPage } from "../../project/results.ts";
import { withSteps } from "../../recording/editing/edit.ts";
import type { Recording, Snapshot, Step, StepTarget } from "../../recording/format.ts";
import { addressOf, elementAt } from "../../recording/pages/address.ts";
import { parseAs } from "../../recording/pages/parse.ts";
import { namer } from "../../recording/pages/snapshot.ts";
import { parsedSelectors } from "../../selector/parsed.ts";
import { assertedAt, isAsStrict } from "./compare.ts";

export interface Seen {
  step: number;
  /** The page that the test saw, with secrets masked. */
  page: SeenPage;
  /** The key to store that page under in the recording's `pages`. */
  key: string;
  /** Finds a recorded element on that page. `isTarget` is true for the failed step's element. */
  counterpartOf(element: Element, isTarget: boolean): Element | undefined;
}

/** A copy of the recording whose test locates the element another way, with the same assertions. */
export async function replan(
  recording: Recording,
  exported: ExportResult,
  seen: Seen,
  exportOf: (recording: Recording) => Promise<ExportResult>,
): Promise<Recording | undefined> {
  const moved = withSeenPage(recording, seen);
  if (!moved) return undefined;
  const learned = withoutNewAssertions(moved, exported, await exportOf(moved));
  const again = await exportOf(learned);
  return again.code !== exported.code && isAsStrict(again, exported) ? learned : undefined;
}

/** Swaps the recorded page for the seen one, in the failed step and later steps on that page. */
function withSeenPage(
  recording: Recording,
  { step: from, page: { kind, html }, key, counterpartOf }: Seen,
): Recording | undefined {
  const failed = recording.steps[from];
  const oldKey = failed?.type === "visit" ? undefined : failed?.before[kind];
  if (oldKey === undefined) return undefined;
  const recorded = parseAs(kind, recording.pages[oldKey] ?? "");

  let isLost = false;
  const field = kind === "view" ? "viewNode" : "node";
  const move = (target: StepTarget): StepTarget => {
    const element = target[field] && elementAt(recorded, target[field]);
    if (!element) return target;
    const isTarget = failed?.type !== "visit" && failed?.target[field] === target[field];
    const counterpart = counterpartOf(element, isTarget);
    isLost ||= !counterpart;
    if (!counterpart) return target;
    const moved = { ...target, [field]: addressOf(counterpart) };
    const name = namer(counterpart)(counterpart);
    if (name === namer(element)(element) && counterpart.name === element.name) return moved;
    const selectors = parsedSelectors(counterpart).map(({ selector }) => selector);
    return { ...moved, tag: counterpart.name, name, selectors };
  };
  const isOld = (snapshot?: Snapshot) => snapshot?.[kind] === oldKey;
  const swap = (snapshot: Snapshot) => ({ ...snapshot, [kind]: key });

  const steps = [...recording.steps];
  for (const [index, step] of [...steps.entries()].slice(from)) {
    if (step.type === "visit" || !isOld(step.before)) break;
    const { after } = step.effect;
    const stays = after && isOld(after);
    const checks = step.checks?.map((check) =>
      stays || check.kind === "absent" ? { ...check, target: move(check.target) } : check,
    );
    steps[index] = {
      ...step,
      ...("to" in step && { to: move(step.to) }),
      ...("label" in step && step.label && { label: move(step.label) }),
      before: swap(step.before),
      target: move(step.target),
      effect: stays ? { ...step.effect, after: swap(after) } : step.effect,
      checks,
    } as Step;
  }
  const pages = { ...recording.pages, [key]: html };
  return isLost ? undefined : withSteps({ ...recording, pages }, steps);
}

/**
 * Turns off assertions that the swap added. The seen page lacks development-only content, so that
 * content would look like an effect of the step.
 */
function withoutNewAssertions(
  recording: Recording,
  old: ExportResult,
  now: ExportResult,
): Recording {
  const steps = recording.steps.map((step, index) => {
    const added = assertedAt(now, index).filter((key) => !assertedAt(old, index).includes(key));
    const off = Object.fromEntries(added.map((key) => [key, false]));
    return added.length > 0 ? { ...step, suggested: { ...step.suggested, ...off } } : step;
  });
  return { ...recording, steps };
}
