import { isEvent, isFetch } from "../analysis/messages/messages.ts";
import { isEdit } from "../analysis/steps.ts";
import { needsScripts } from "./diagnostics.ts";
import type { Plan } from "./index.ts";

/**
 * Whether a plan without a browser misses the point of its flow: some step takes a browser, or for
 * at least half of what reached the server the test only sends what a script had sent.
 */
export function dependsOnScripts({ steps }: Plan<unknown>): boolean {
  if (steps.some(({ diagnostics }) => diagnostics.some(needsScripts))) return true;
  const gestures = steps.filter(({ step }) => step.type !== "visit");
  const scripted = gestures.filter(
    ({ step, diagnostics }) =>
      step.sent.some((each) => isFetch(each) || isEvent(each, "hook")) ||
      diagnostics.some(({ kind }) => kind === "script-field"),
  );
  const plain = gestures.filter(
    (each) => !scripted.includes(each) && !isEdit(each.step) && each.step.sent.length > 0,
  );
  return scripted.length > 0 && scripted.length >= plain.length;
}
