import type { Plan } from "../../../plan/index.ts";
import { dependsOnScripts } from "../../../plan/scripts.ts";
import type { ExportOptions, ExportResult } from "../../exporter.ts";

/** For a plan without a browser whose flow needs one: the project's library for that, or the usual. */
export function browserOffer(
  plan: Plan<unknown>,
  { project, libraries = project?.libraries ?? {}, continues }: ExportOptions,
): Pick<ExportResult, "offer"> {
  if (plan.context.can.scripts || continues || !dependsOnScripts(plan)) return {};
  const usesWallaby = "wallaby" in libraries && !("phoenix_test_playwright" in libraries);
  return {
    offer: {
      target: usesWallaby ? "wallaby" : "phoenix-test-playwright",
      reason: "This flow depends on the page's scripts, which this test does not run.",
    },
  };
}
