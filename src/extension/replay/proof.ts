import { evidenceOf } from "../../export/evidence/index.ts";
import { usedBy } from "../../export/evidence/records.ts";
import { type Witness, withEvidence } from "../../recording/editing/apply-replay.ts";
import { withoutDisabled } from "../../recording/editing/edit.ts";
import type { Recording } from "../../recording/format.ts";

/** Whether any of the first `count` steps needs fresh evidence. */
export function hasUnproven(recording: Recording, count = recording.steps.length): boolean {
  const first = { ...recording, steps: recording.steps.slice(0, count) };
  return withoutDisabled(first).steps.some(({ unproven }) => unproven);
}

/**
 * The recording with a replay's evidence. `fits` is false if steps remain that tell of another
 * run, with its own record ids. The first of those is then marked unproven.
 */
export function proven(
  recording: Recording,
  witness: Witness,
): { edited: Recording; fits: boolean } {
  const edited = withEvidence(recording, witness);
  const count = witness.steps.length;
  const at = edited.steps.findIndex(({ disabled }, index) => index >= count && !disabled);
  const next = edited.steps[at];
  if (!next || next.unproven === "imported") return { edited, fits: true };

  const { scenes, records } = evidenceOf(recording);
  const last = witness.steps.findLastIndex(Boolean);
  const [was, is] = [recording, edited].map(({ steps }) => steps[last]?.effect.after?.url);
  const used = scenes.slice(count).flatMap(usedBy);
  const isOutdated = used.some((each) => (records.created(each)?.scene.index ?? count) < count);
  const fits = was === is && !isOutdated;
  if (fits) return { edited, fits };
  const steps = edited.steps.with(at, { ...next, unproven: next.unproven ?? "earlier-edit" });
  return { edited: { ...edited, steps }, fits };
}
