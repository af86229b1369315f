import { GENERATED_AUTH } from "../../../analysis/conventions.ts";
import { fieldNamed, hashField, recordName } from "../../../analysis/existing/schemas.ts";
import type { Helper, Maker, ProjectFacts } from "../../../project/facts.ts";
import type { SetupRecord } from "../model.ts";
import { type Account, helperNamed } from "./index.ts";

const { fields: FIELDS } = GENERATED_AUTH;
const HASHERS = { bcrypt_elixir: "Bcrypt", argon2_elixir: "Argon2", pbkdf2_elixir: "Pbkdf2" };

/** How an account gets a password that the test knows. */
export type PasswordMethod =
  /** `known` returns the fixtures' password. `set` assigns it to the account, if that is needed. */
  | { kind: "fixture"; known: Helper; set?: Helper }
  | { kind: "field"; field: string; hasher?: string; isCast: boolean };

export function passwordMethod(
  { record: { schema }, helper }: Account,
  maker: Maker | undefined,
  facts: ProjectFacts,
): PasswordMethod | undefined {
  const known = helperNamed(facts, GENERATED_AUTH.password(recordName(schema)));
  const set = facts.helpers.find(
    (each) => each.name === GENERATED_AUTH.setPassword && each.module === known?.module,
  );
  if (known && (set || (maker?.kind === "fixture" && maker.defaults.includes(FIELDS.hash))))
    return { kind: "fixture", known, set };
  const plain = fieldNamed(schema, FIELDS.password);
  const isCast = !!plain && !plain.uncast;
  if (known && isCast && maker?.kind === "fixture") return { kind: "fixture", known };
  const runsChangeset = !helper && maker && maker.kind !== "factory";
  if (plain && (runsChangeset ? isCast : !plain.virtual))
    return { kind: "field", field: plain.name, isCast: true };
  const hash = hashField(schema);
  const hasher = Object.entries(HASHERS).find(([name]) => name in facts.libraries)?.[1];
  return hash && hasher
    ? { kind: "field", field: hash.name, hasher, isCast: !runsChangeset }
    : undefined;
}

export function setPassword(
  made: SetupRecord,
  placeholder: string,
  method: PasswordMethod,
  facts: ProjectFacts,
): void {
  if (method.kind === "field") {
    const { field, hasher, isCast } = method;
    const value = { kind: "password", placeholder, hasher } as const;
    (isCast && !made.given ? made.attrs : made.updates).set(field, value);
    if (fieldNamed(made.record.schema, FIELDS.confirmation)?.required && !hasher)
      made.attrs.set(FIELDS.confirmation, value);
    return;
  }
  made.setPassword = method.set;
  // Setting a password ends the user's sessions, so the test logs in again.
  if (method.set && made.given)
    made.logIn = helperNamed(facts, GENERATED_AUTH.logIn(recordName(made.record.schema)));
}
