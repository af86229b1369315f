import {
  isLogin,
  loginFailed,
  setsPassword,
  submission,
  wasRejected,
} from "./evidence/accounts.ts";
import { fieldErrorsIn } from "./evidence/content.ts";
import { anyLeaves } from "./evidence/messages.ts";
import type { Scene } from "./evidence/scenes.ts";
import { uniqueName, words } from "./names.ts";

export interface Secret {
  /** For a variable, in snake case: `password`, `wrong_password`, `password_2`. */
  name: string;
  /** The environment variable that holds it, unless it is made up. */
  env: string;
  /** Stands in where the real value does not matter: the flow sets it, or it was refused. */
  madeUp?: string;
}

/** What a secret was for, from its least to its most binding use. */
const ROLES = ["wrong", "short", "set", "real"] as const;
type Role = (typeof ROLES)[number];

/** The secret behind each placeholder. */
export function secretsOf(scenes: Scene[]): Map<string, Secret> {
  const uses = new Map<string, { label: string; role: Role }>();
  for (const [scene, submit] of withSubmits(scenes)) {
    if (scene.step.type !== "fill" || !scene.step.secret) continue;
    const { value, secret } = scene.step;
    const known = uses.get(value);
    const role = roleOf(scene, submit, !!secret.short);
    // Once the flow has set a password, logging in with it needs nothing from outside.
    if (known && (known.role === "set" || ROLES.indexOf(role) <= ROLES.indexOf(known.role)))
      continue;
    uses.set(value, { label: words(secret.name).join("_") || "secret", role });
  }

  const taken = new Set<string>();
  const counts = new Map<Role, number>();
  const secrets = new Map<string, Secret>();
  // A secret from the environment has the first claim on its label.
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

/** Each scene with the next one, itself included, that submits a form. */
function withSubmits(scenes: Scene[]): [Scene, Scene | undefined][] {
  let submit: Scene | undefined;
  const pairs = scenes.toReversed().map((scene): [Scene, Scene | undefined] => {
    if (submission(scene)) submit = scene;
    else if (anyLeaves(scene.sent)) submit = undefined;
    return [scene, submit];
  });
  return pairs.reverse();
}

function roleOf(scene: Scene, submit: Scene | undefined, short: boolean): Role {
  const value = scene.step.type === "fill" && scene.step.value;
  const submitted = submit && [...(submission(submit)?.values.values() ?? [])].includes(value);
  if (!setsPassword(scene))
    return submitted && isLogin(submit) && loginFailed(submit) ? "wrong" : "real";
  const answer = submitted ? wasRejected(submit) && submit.after : scene.after;
  const errors = answer ? fieldErrorsIn(answer.root) : [];
  return short && errors.some(({ text }) => /least|short|minimum|characters?/i.test(text))
    ? "short"
    : "set";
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
