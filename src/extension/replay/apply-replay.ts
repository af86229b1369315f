import { analyze } from "../../analysis/index.ts";
import { referencesUsedBy } from "../../analysis/records/records.ts";
import { withoutDisabled } from "../../recording/editing/edit.ts";
import { type ReplayEvidence, withEvidence } from "../../recording/editing/replay-evidence.ts";
import type { Recording } from "../../recording/format.ts";

/** Whether any of the first `count` steps needs a replay to be proven. */
export function hasUnproven(recording: Recording, count = recording.steps.length): boolean {
  const first = { ...recording, steps: recording.steps.slice(0, count) };
  return withoutDisabled(first).steps.some(({ unproven }) => unproven);
}

/**
 * Updates a recording with a replay's evidence. If the replay ended early, the remaining steps may
 * no longer continue from it: they start at another URL, or use a record that the original run
 * created. Then `consistent` is false, and the first of them is marked unproven.
 */
export function applyReplay(
  recording: Recording,
  evidence: ReplayEvidence,
): { updated: Recording; consistent: boolean } {
  const updated = withEvidence(recording, evidence);
  const count = evidence.steps.length;
  const at = updated.steps.findIndex(({ disabled }, index) => index >= count && !disabled);
  const next = updated.steps[at];
  if (!next || next.unproven === "imported") return { updated, consistent: true };

  const last = evidence.steps.findLastIndex(Boolean);
  const [oldUrl, newUrl] = [recording, updated].map(({ steps }) => steps[last]?.effect.after?.url);
  if (oldUrl === newUrl && !usesEarlierRecord(recording, count))
    return { updated, consistent: true };
  const steps = updated.steps.with(at, { ...next, unproven: next.unproven ?? "earlier-edit" });
  return { updated: { ...updated, steps }, consistent: false };
}

/** Whether the steps from `index` on use a record that a step before it created. */
function usesEarlierRecord(recording: Recording, index: number): boolean {
  const { steps: analyzed, records } = analyze(recording);
  const used = analyzed.slice(index).flatMap(referencesUsedBy);
  return used.some((each) => (records.created(each)?.step.index ?? index) < index);
}
