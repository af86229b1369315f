import type { ProjectFacts } from "./facts.ts";
import type { ProjectDefaults } from "./libraries.ts";
import type { ProjectInfo } from "./results.ts";

/** The user's choices, and the project's where they made none or left one empty. */
export function optionsFor<Chosen extends { module?: string }>(
  { facts, defaults, continues }: ProjectInfo,
  chosen: Chosen,
): ProjectDefaults & Chosen & { project?: ProjectFacts } {
  const made = Object.entries(chosen).filter(([, value]) => value !== undefined && value !== "");
  // Another web module has another test case, and other routes.
  const isOther = chosen.module && defaults.module && chosen.module !== defaults.module;
  const found = isOther ? { ...defaults, testCase: undefined } : { ...defaults, project: facts };
  return { ...found, ...(continues && { continues }), ...(Object.fromEntries(made) as Chosen) };
}
