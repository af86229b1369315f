// A recording that starts logged in may already have a team or a shop selected in its session.

import { recordName, schemaIn } from "../../../analysis/existing/schemas.ts";
import { iterateSteps } from "../../../analysis/pages/folding.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { ProjectFacts, Schema } from "../../../project/facts.ts";
import { routeFor } from "../../../project/routes.ts";
import { guardsOf } from "./roles.ts";

/** The session keys that a guard such as `require_team` needs before any step has set them. */
export function sessionKeysOf(steps: AnalyzedStep[], facts: ProjectFacts, account: Schema) {
  const keys = new Set(facts.routes.flatMap(({ sessionKeys = [] }) => sessionKeys));
  return [...keys].flatMap((key) => {
    const schema = schemaIn(facts, key.replace(/_id$/, ""));
    if (!schema || schema === account) return [];
    const setsIt = ({ effect }: AnalyzedStep) =>
      effect.requests.some(({ url, method }) =>
        routeFor(facts, new URL(url).pathname, method)?.route.sessionKeys?.includes(key),
      );
    const asksForIt = (step: AnalyzedStep) =>
      guardsOf(step, facts).some((guard) => guard.includes(`_${recordName(schema)}_`));
    for (const step of iterateSteps("Finding accounts", steps)) {
      if (setsIt(step)) break;
      if (asksForIt(step)) return [{ key, schema }];
    }
    return [];
  });
}
