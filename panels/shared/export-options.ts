import { type ExportOptions, targets } from "../../src/export/index.ts";
import type { Settings } from "../../src/extension/settings.ts";
import { optionsFor } from "../../src/project/options.ts";

export type TargetInfo = (typeof targets)[number];

/** Falls back to the default target if the stored one does not exist in this release. */
export function targetOf({ target }: Settings): TargetInfo {
  return targets.find(({ name }) => name === target) ?? (targets[0] as TargetInfo);
}

export function exportOptions(settings: Settings): ExportOptions {
  const chosen = {
    target: targetOf(settings).name,
    module: settings.module?.trim() || undefined,
    assertions: settings.assertions || undefined,
    testCase: settings.testCase?.trim() || undefined,
    async: settings.async,
    testIdAttribute: settings.testIdAttribute?.trim() || undefined,
  };
  return settings.project ? optionsFor(settings.project, chosen) : chosen;
}
