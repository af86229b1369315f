import { isLogin, loginFailed, setsPassword } from "./accounts.ts";
import { ACCOUNT } from "./conventions.ts";
import { anyLeaves, valuesIn } from "./messages/messages.ts";
import { uniqueName, words } from "./names.ts";
import { fieldBeside, fieldErrorsIn } from "./pages/content.ts";
import { type AnalyzedStep, fieldName } from "./steps.ts";
import { submission, wasRejected } from "./submissions.ts";

export interface Secret {
  /** For a variable, in snake case: `password`, `wrong_password`, `password_2`. */
  name: string;
  /** The environment variable that holds it, unless it is made up. */
  env: string;
  /** Stands in where the real value does not matter: the flow sets it, or it was refused. */
  madeUp?: string;
}

/** How a secret was used. Where one had several uses, the later role in this list wins. */
const ROLES = ["wrong", "short", "set", "real"] as const;
type Role = (typeof ROLES)[number];

/** The secret behind each placeholder. */
export function secretsOf(steps: AnalyzedStep[]): Map<string, Secret> {
  const uses = new Map<string, { label: string; role: Role }>();
  for (const [step, submit] of withSubmits(steps)) {
    if (step.type !== "fill" || !step.secret) continue;
    const { value, secret } = step;
    const known = uses.get(value);
    const role = roleOf(step, submit, !!secret.short);
    // Once the flow has set a password, logging in with it needs nothing from outside.
    if (known && (known.role === "set" || ROLES.indexOf(role) <= ROLES.indexOf(known.role)))
      continue;
    uses.set(value, { label: words(secret.name).join("_") || "secret", role });
  }

  const taken = new Set<string>();
  const counts = new Map<Role, number>();
  const secrets = new Map<string, Secret>();
  // A secret from the environment is named first, so that it gets the plain label.
  const ordered = [...uses].sort(
    ([, a], [, b]) => Number(b.role === "real") - Number(a.role === "real"),
  );
  for (const [placeholder, { label, role }] of ordered) {
    const name = uniqueName(
      role === "wrong" || role === "short" ? `${role}_${label}` : label,
      taken,
    );
    const earlier = counts.get(role) ?? 0;
    counts.set(role, earlier + 1);
    const madeUp = madeUpValue(role, earlier);
    secrets.set(placeholder, {
      name,
      env: `PIPEWRIGHT_${name.toUpperCase()}`,
      ...(madeUp && { madeUp }),
    });
  }
  return secrets;
}

/** Each step with the next one, itself included, that submits a form. */
function withSubmits(steps: AnalyzedStep[]): [AnalyzedStep, AnalyzedStep | undefined][] {
  let submit: AnalyzedStep | undefined;
  const pairs = steps.toReversed().map((step): [AnalyzedStep, AnalyzedStep | undefined] => {
    if (submission(step)) submit = step;
    else if (anyLeaves(step.sent)) submit = undefined;
    return [step, submit];
  });
  return pairs.reverse();
}

function roleOf(step: AnalyzedStep, submit: AnalyzedStep | undefined, short: boolean): Role {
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
  // An error at another field leaves open that this one was right.
  const errors = fieldErrorsIn(submit.after.root).map(({ element }) => fieldBeside(element));
  return errors.length === 0 || errors.some((field) => field?.attribs.name === name);
}

/** Values differ from one another, as the real ones did. A long one meets the usual rules. */
function madeUpValue(role: Role, number: number): string | undefined {
  const suffix = number > 0 ? String(number + 1) : "";
  if (role === "short") return `abc${suffix}`;
  if (role === "wrong") return `not the password${suffix}`;
  return role === "set" ? `Made-up passw0rd!${suffix}` : undefined;
}

/** For a placeholder that no step typed. */
export const UNNAMED_SECRET: Secret = { name: "secret", env: "PIPEWRIGHT_SECRET" };
