// Plans a failed step again on the page that the test saw, which may lack what only development
// shows, or have other rows.
import type { ExportResult } from "../export/index.ts";
import type { SeenPage } from "../project/results.ts";
import { withSteps } from "../recording/editing/edit.ts";
import type { Recording, Snapshot, Step, Target } from "../recording/format.ts";
import { addressOf, elementAt } from "../recording/pages/address.ts";
import { parseAs } from "../recording/pages/parse.ts";
import { maskHtml } from "../recording/secrets/mask-html.ts";
import { SecretMasker } from "../recording/secrets/masker.ts";
import { checksum } from "../system/changes.ts";
import { sameElementIn } from "./same-element.ts";

/** A copy of the recording whose test finds the element another way and asserts just the same. */
export async function learnFrom(
  recording: Recording,
  exported: ExportResult,
  seen: { step: number; page: SeenPage },
  exportOf: (recording: Recording) => Promise<ExportResult>,
): Promise<Recording | undefined> {
  const moved = withSeenPage(recording, seen.step, seen.page);
  if (!moved) return undefined;
  const learned = withoutNewAssertions(moved, exported, await exportOf(moved));
  const again = await exportOf(learned);
  return again.code !== exported.code && isAsStrict(again, exported) ? learned : undefined;
}

/** The seen page takes the recorded one's place, from that step on for as long as it was shown. */
function withSeenPage(
  recording: Recording,
  from: number,
  { kind, html }: SeenPage,
): Recording | undefined {
  const failed = recording.steps[from];
  const oldKey = failed?.type === "visit" ? undefined : failed?.before[kind];
  if (oldKey === undefined) return undefined;
  const masked = maskHtml(html, maskerOfEnvironment());
  const key = checksum(masked).slice(0, 16);
  const [recorded, real] = [parseAs(kind, recording.pages[oldKey] ?? ""), parseAs(kind, masked)];

  let isLost = false;
  const field = kind === "view" ? "viewNode" : "node";
  const move = (target: Target): Target => {
    const element = target[field] && elementAt(recorded, target[field]);
    if (!element) return target;
    const counterpart = sameElementIn(real, element);
    isLost ||= !counterpart;
    return { ...target, [field]: counterpart && addressOf(counterpart) };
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
  const pages = { ...recording.pages, [key]: masked };
  return isLost ? undefined : withSteps({ ...recording, pages }, steps);
}

/** The test has typed the secrets that it read from the environment, and its page may show them. */
function maskerOfEnvironment(): SecretMasker {
  const masker = new SecretMasker();
  for (const [key, value] of Object.entries(process.env)) {
    if (key.startsWith("PIPEWRIGHT_")) masker.add({ key, field: key, value });
  }
  return masker;
}

function assertedAt({ steps }: ExportResult, index: number): string[] {
  return steps[index]?.suggestions?.flatMap(({ key, on }) => (on ? key : [])) ?? [];
}

/** Beside the seen page, what only development shows would look like an effect of the step. */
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

/** No step has lost its code or gained a warning, and each assertion is still there to the letter. */
function isAsStrict(now: ExportResult, old: ExportResult): boolean {
  const stepsHold = old.steps.every((step, index) => {
    const other = now.steps[index];
    if (step.lines && !other?.lines) return false;
    if (step.state !== "warning" && other?.state === "warning") return false;
    return assertedAt(old, index).every((key) => assertedAt(now, index).includes(key));
  });
  const remaining = assertionsIn(now.code);
  const isKept = (assertion: string) => {
    const index = remaining.indexOf(assertion);
    return index >= 0 && remaining.splice(index, 1).length > 0;
  };
  return stepsHold && assertionsIn(old.code).every(isKept);
}

/** Each assertion of exported code, with the lines that it wraps onto. */
function assertionsIn(code: string): string[] {
  const wrapped = /^( *)(?:\|> |\.|await )?(?:assert|refute|expect).*(?:\n\1 .*)*/gm;
  return (code.match(wrapped) ?? []).map((text) => text.replace(/\s+/g, " ").trim());
}
