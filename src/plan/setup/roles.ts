import type { ExistingRecord } from "../../analysis/existing/catalog.ts";
import { recordName, settableFields } from "../../analysis/existing/schemas.ts";
import { words } from "../../analysis/names.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import { routeFor } from "../../project/routes.ts";

/**
 * Gives an account the flag or the role that guards a page which it reached in these steps: behind
 * `require_admin`, `is_admin: true` or `role: :admin`. Returns the fields that it set.
 */
export function grantRoles(account: ExistingRecord, steps: AnalyzedStep[], facts: ProjectFacts) {
  const paths = new Set(steps.flatMap(({ after }) => after?.url.pathname ?? []));
  const guards = [...paths].flatMap((path) => {
    const { pipelines = [], onMount = [] } = routeFor(facts, path)?.route ?? {};
    return [...pipelines, ...onMount.map((hook) => hook.replace(/.*\./, ""))];
  });
  const isAsked = (role: string) =>
    role !== recordName(account.schema) &&
    guards.some((guard) => `_${words(guard).join("_")}_`.includes(`_${role}_`));
  return settableFields(account.schema).flatMap(({ name, type, values }) => {
    const isFlag = type === "boolean" && isAsked(name.replace(/^is_/, ""));
    const value = isFlag ? "true" : values?.find(isAsked);
    if (value) account.values.set(name, { value, texts: [], source: "form" });
    return value ? [name] : [];
  });
}
