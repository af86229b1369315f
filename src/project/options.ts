import type { ProjectFacts } from "./facts.ts";
import type { ProjectDefaults } from "./libraries.ts";
import type { ProjectInfo } from "./results.ts";

/** The user's options, with the project's defaults for those that are missing or empty. */
export function optionsFor<Chosen extends { module?: string }>(
  { facts, defaults, continues }: ProjectInfo,
  chosen: Chosen,
): ProjectDefaults & Chosen & { project?: ProjectFacts } {
  const made = Object.entries(chosen).filter(([, value]) => value !== undefined && value !== "");
  // The project's test case and routes do not apply to a different web module.
  const isOther = chosen.module && defaults.module && chosen.module !== defaults.module;
  const found = isOther ? { ...defaults, testCase: undefined } : { ...defaults, project: facts };
  return { ...found, ...(continues && { continues }), ...(Object.fromEntries(made) as Chosen) };
}
