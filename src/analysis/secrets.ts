import { partition } from "es-toolkit";
import { isLogin, loginFailed, setsPassword } from "./accounts.ts";
import { ACCOUNT } from "./conventions.ts";
import { valuesIn } from "./messages/messages.ts";
import { uniqueName, words } from "./names.ts";
import { fieldErrorsIn, fieldOfError } from "./pages/content.ts";
import { iterateSteps } from "./pages/folding.ts";
import { type AnalyzedStep, fieldName } from "./steps.ts";
import { submission, wasRejected } from "./submissions.ts";

export interface Secret {
  /** For a variable, in snake case: `password`, `wrong_password`, `password_2`. */
  name: string;
  /** The environment variable that holds it, unless it is made up. */
  env: string;
  /** A substitute for when the real value does not matter: the flow sets it, or it was refused. */
  madeUp?: string;
}

/** How a secret was used. Where one had several uses, the later one in this list wins. */
const USES = ["wrong", "short", "set", "real"] as const;
type Use = (typeof USES)[number];

/** The secret behind each placeholder. */
export function secretsOf(steps: AnalyzedStep[]): Map<string, Secret> {
  const found = new Map<string, { label: string; use: Use }>();
  for (const step of iterateSteps("Finding secrets", steps)) {
    if (step.type !== "fill" || !step.secret) continue;
    const { value, secret } = step;
    const known = found.get(value);
    const use = useOf(step, submitAfter(step, steps), !!secret.short);
    // A password that the flow has set needs no environment variable for a later login.
    if (known && (known.use === "set" || USES.indexOf(use) <= USES.indexOf(known.use))) continue;
    found.set(value, { label: words(secret.name).join("_") || "secret", use });
  }

  const taken = new Set<string>();
  const counts = new Map<Use, number>();
  const secrets = new Map<string, Secret>();
  // A secret from the environment is named first, so that it gets the plain label.
  const ordered = partition([...found], ([, { use }]) => use === "real").flat();
  for (const [placeholder, { label, use }] of ordered) {
    const name = uniqueName(use === "wrong" || use === "short" ? `${use}_${label}` : label, taken);
    const earlier = counts.get(use) ?? 0;
    counts.set(use, earlier + 1);
    const madeUp = madeUpValue(use, earlier);
    secrets.set(placeholder, { name, env: `PIPEWRIGHT_${name.toUpperCase()}`, madeUp });
  }
  return secrets;
}

/** The next step, this one included, that submits a form before the page is left. */
function submitAfter({ index, exit }: AnalyzedStep, steps: AnalyzedStep[]) {
  return steps.slice(index, exit && exit.index + 1).find(submission);
}

function useOf(step: AnalyzedStep, submit: AnalyzedStep | undefined, short: boolean): Use {
  const value = step.type === "fill" && step.value;
  const submitted = submit && [...valuesIn(submission(submit)).values()].includes(value);
  if (!setsPassword(step)) return submitted && wasRefused(step, submit) ? "wrong" : "real";
  const answer = submitted ? wasRejected(submit) && submit.after : step.after;
  const errors = answer ? fieldErrorsIn(answer.root) : [];
  return short && errors.some(({ text }) => ACCOUNT.tooShortError.test(text)) ? "short" : "set";
}

/** Whether the app said that this password was wrong. */
function wasRefused(step: AnalyzedStep, submit: AnalyzedStep): boolean {
  if (isLogin(submit)) return loginFailed(submit);
  const name = fieldName(step) ?? "";
  if (!ACCOUNT.currentPassword.test(name) || !submit.after || !wasRejected(submit)) return false;
  // If only other fields have errors, this password may have been right.
  const fields = fieldErrorsIn(submit.after.root).map(({ element }) => fieldOfError(element));
  return fields.length === 0 || fields.some((field) => field?.attribs.name === name);
}

/** A distinct value for each secret. The one for "set" meets common password rules. */
function madeUpValue(use: Use, number: number): string | undefined {
  const suffix = number > 0 ? String(number + 1) : "";
  if (use === "short") return `abc${suffix}`;
  if (use === "wrong") return `not the password${suffix}`;
  return use === "set" ? `Made-up passw0rd!${suffix}` : undefined;
}

/** For a placeholder that no step typed. */
export const UNNAMED_SECRET: Secret = { name: "secret", env: "PIPEWRIGHT_SECRET" };
