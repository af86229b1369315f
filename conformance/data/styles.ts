import type { Maker, ProjectFacts } from "../../src/project/facts.ts";

/** The app has every way to make a record. Each style is a project that has only some of them. */
const MAKERS: Record<string, Maker["kind"][]> = {
  fixtures: ["fixture", "context"],
  factories: ["factory", "context"],
  contexts: ["context"],
  schemas: [],
};

export const STYLES = Object.keys(MAKERS);

export function factsInStyle(facts: ProjectFacts, style: string): ProjectFacts {
  const makers = facts.makers.filter(({ kind }) => MAKERS[style]?.includes(kind));
  // Without fixtures there is no helper that registers a user either.
  const helpers = facts.helpers.filter(
    ({ name }) => style === "fixtures" || name === "log_in_user",
  );
  return { ...facts, makers, helpers };
}
