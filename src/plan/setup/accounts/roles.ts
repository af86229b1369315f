import { NAMED, RECORD } from "../../../analysis/conventions.ts";
import type { ExistingRecord } from "../../../analysis/existing/record.ts";
import { recordName, settableFields } from "../../../analysis/existing/schemas.ts";
import { wordsOfName } from "../../../analysis/names.ts";
import { plainText } from "../../../analysis/pages/content.ts";
import { iterateSteps } from "../../../analysis/pages/folding.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { ProjectFacts } from "../../../project/facts.ts";
import { routeFor } from "../../../project/routes.ts";

/**
 * Gives an account the flags and roles that guard the pages and controls used in these steps. For
 * `require_admin`, that is `is_admin: true` or `role: :admin`. Returns the fields that it set.
 */
export function grantRoles(account: ExistingRecord, steps: AnalyzedStep[], facts: ProjectFacts) {
  const byStep = Array.from(iterateSteps("Finding accounts", steps), (step) =>
    guardsOf(step, facts),
  );
  const guards = [...new Set(byStep.flat())];
  const isAsked = (role: string) =>
    role !== recordName(account.schema) &&
    !RECORD.barred.test(role) &&
    guards.some((guard) => guard.includes(`_${role}_`));
  return settableFields(account.schema).flatMap(({ name, type, values }) => {
    const isFlag = type === "boolean" && isAsked(NAMED.roleOfFlag(name));
    const value = isFlag ? "true" : values?.find(isAsked);
    if (value) account.values.set(name, { value, texts: [], source: "form" });
    return value ? [name] : [];
  });
}

/** What guards the step's control and the page that it led to, such as "_require_admin_". */
export function guardsOf({ page, after, element }: AnalyzedStep, facts: ProjectFacts): string[] {
  const [from, to] = [page, after].map((each) => each && routeFor(facts, each.url.pathname)?.route);
  const { pipelines = [], onMount = [], plugs = [] } = to ?? {};
  const shownTo = Object.entries(from?.textsByRole ?? {}).flatMap(([role, texts]) =>
    element && texts.includes(plainText(element)) ? role : [],
  );
  return [...pipelines, ...onMount, ...plugs, ...shownTo].map(
    (name) => `_${wordsOfName(name.replace(/.*\./, "")).join("_")}_`,
  );
}
