import { isEvent, isFetch } from "../../../analysis/messages/messages.ts";
import { iterateSteps } from "../../../analysis/pages/folding.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { isServerAction } from "../../../plan/assertions/index.ts";
import { needsScripts } from "../../../plan/diagnostics.ts";
import type { Plan } from "../../../plan/index.ts";
import { awaitsTimers } from "../../../plan/waits.ts";
import type { ExportOptions, ExportResult } from "../../exporter.ts";

/** Suggests a browser target if the flow needs one: the project's own, or else the default. */
export function browserOffer(
  plan: Plan<unknown>,
  { project, libraries = project?.libraries ?? {}, continues }: ExportOptions,
): ExportResult["offer"] {
  if (plan.context.can.scripts || continues || !dependsOnScripts(plan)) return undefined;
  const usesWallaby = "wallaby" in libraries && !("phoenix_test_playwright" in libraries);
  return {
    target: usesWallaby ? "wallaby" : "phoenix-test-playwright",
    reason: "This flow depends on the page's scripts, which this test does not run.",
  };
}

/**
 * Whether a flow needs a browser: some step cannot run without one, or scripts sent at least half
 * of the steps that reached the server.
 */
function dependsOnScripts({ steps }: Plan<unknown>): boolean {
  if (steps.some(({ diagnostics }) => diagnostics.some(needsScripts))) return true;
  const gestures = steps.filter(({ step }) => step.type !== "visit");
  let [scripted, plain] = [0, 0];
  for (const { step, diagnostics } of iterateSteps("Writing the test", gestures)) {
    const isScripted =
      step.sent.some((each) => isFetch(each) || isEvent(each, "hook")) ||
      worksWidget(step) ||
      diagnostics.some(({ kind }) => kind === "script-field");
    if (isScripted) scripted++;
    else if (isServerAction(step)) plain++;
  }
  return scripted > 0 && scripted >= plain;
}

/** Whether the step operates a widget. Without a browser, only the field's final value is sent. */
function worksWidget(step: AnalyzedStep): boolean {
  const onlyChanges = step.sent.every((each) => isEvent(each, "change"));
  return onlyChanges && step.type !== "press" && awaitsTimers(step);
}
