// The accounts that a test logs in with, and how each gets its password.

import { confirmsAccount, type Login, loginsIn, setsPassword } from "../../../analysis/accounts.ts";
import { ACCOUNT, GENERATED_AUTH, RECORD } from "../../../analysis/conventions.ts";
import { idKey } from "../../../analysis/existing/keys.ts";
import { ExistingRecord } from "../../../analysis/existing/record.ts";
import {
  fieldNamed,
  hashField,
  nameField,
  schemaCalled,
} from "../../../analysis/existing/schemas.ts";
import { partsOfName } from "../../../analysis/existing/values.ts";
import type { Analysis } from "../../../analysis/index.ts";
import { valuesIn } from "../../../analysis/messages/messages.ts";
import { iterateSteps } from "../../../analysis/pages/folding.ts";
import { inputsOfType } from "../../../analysis/pages/select.ts";
import { type AnalyzedStep, fieldName } from "../../../analysis/steps.ts";
import { submission } from "../../../analysis/submissions.ts";
import type { Helper, ProjectFacts, Schema } from "../../../project/facts.ts";
import { loginHelpers } from "../../../project/records.ts";
import { grantRoles } from "./roles.ts";

export interface Account {
  record: ExistingRecord;
  /** The field for its login name, such as "email". */
  identifier?: string;
  /** The step at which it logs in. -1 if the recording starts with it. */
  from: number;
  /** The placeholders that stand for its password. */
  passwords: string[];
  /** The ExUnit `setup` function that creates it and logs it in. */
  helper?: Helper;
  /** Logs it in at the start, where no `helper` does. */
  logIn?: Helper;
  /** The flow confirms its address. */
  unconfirmed?: boolean;
  /** The fields that give it access to guarded pages, such as "is_admin". */
  roles?: string[];
}

export function helperNamed({ helpers }: ProjectFacts, name: string): Helper | undefined {
  return helpers.findLast((helper) => helper.name === name);
}

export function accountSchema(
  facts: ProjectFacts,
  kind = GENERATED_AUTH.account,
): Schema | undefined {
  return schemaCalled(facts, kind) ?? facts.schemas.find(hashField);
}

/** The accounts that were there before the recording, in the order in which they log in. */
export function accountsOf(analysis: Analysis, facts: ProjectFacts): Account[] {
  const { steps, user, existing } = analysis;
  const accounts: Account[] = [];
  const add = (schema: Schema, from: number, identifier?: string, value?: string) => {
    const alike = existing.all.filter((each) => each.schema === schema);
    const id = ownerIdIn(steps.slice(from + 1));
    const record =
      (value && alike.find((each) => each.value(identifier) === value)) ||
      alike.find(
        (each) =>
          id &&
          each.ids.get(idKey(schema, id).field) === id &&
          !accounts.some(({ record }) => record === each),
      ) ||
      new ExistingRecord(schema, value ?? "logged in");
    if (value && identifier) record.values.set(identifier, { value, texts: [], source: "form" });
    const account: Account = { record, identifier, from, passwords: [] };
    accounts.push(account);
    return account;
  };

  const byLogin = new Map<string | undefined, Account>();
  const schema = accountSchema(facts, user?.kind);
  if (user && schema) {
    const helper = startingHelper(analysis, facts, user.kind);
    const logIn = helper ? undefined : helperNamed(facts, GENERATED_AUTH.logIn(user.kind));
    if (helper ?? logIn)
      byLogin.set(
        user.email,
        Object.assign(add(schema, -1, GENERATED_AUTH.fields.email, user.email), { helper, logIn }),
      );
  }
  const registered = new Set<string>();
  for (const login of loginsIn(steps)) {
    const { email, password, step } = login;
    if (login.registered && !byLogin.has(email)) registered.add(email);
    const { owner, field } = partsOfName(paramOf(login));
    const own = schemaCalled(facts, owner) ?? schema;
    if (!own || registered.has(email)) continue;
    const names = [field, ACCOUNT.loginField(email), nameField(own)?.name ?? ""];
    const identifier = names.find((name) => fieldNamed(own, name));
    const account = byLogin.get(email) ?? add(own, step.index, identifier, email);
    byLogin.set(email, account);
    if (password && isChecked(password, analysis)) account.passwords.push(password);
  }
  for (const step of steps) {
    const isCurrent = step.type === "fill" && step.secret && asksForOwnPassword(step);
    if (isCurrent && isChecked(step.value, analysis))
      accountAt(accounts, step.index)?.passwords.push(step.value);
  }
  const confirms = confirmsAccount(steps);
  for (const account of accounts) {
    account.unconfirmed = confirms && account.passwords.length === 0;
    const own = steps.filter(({ index }) => accountAt(accounts, index + 1) === account);
    account.roles = grantRoles(account.record, own, facts);
  }
  return accounts;
}

/** Who is logged in at a step. Before the first login, that is the first account. */
export function accountAt(accounts: Account[], step: number): Account | undefined {
  return accounts.findLast(({ from }) => from < step) ?? accounts[0];
}

/** The login helper to start with. A scope in the path, such as an organisation, has its own. */
function startingHelper({ existing }: Analysis, facts: ProjectFacts, kind: string) {
  const helpers = loginHelpers(facts);
  const scope = facts.scopes.find(
    ({ routePrefix, schemaTable }) =>
      routePrefix && existing.all.some(({ schema }) => schema.source === schemaTable),
  );
  return (
    helpers.find(({ name }) => name === scope?.setup) ??
    helpers.find(({ provides }) => provides?.includes(kind)) ??
    helpers.find(({ name }) => ACCOUNT.logIn.test(name))
  );
}

/** The logged-in user's id, from a hidden form field such as `user_id`. */
function ownerIdIn(steps: AnalyzedStep[]): string | undefined {
  for (const step of iterateSteps("Finding accounts", steps)) {
    const hidden = step.form ? inputsOfType(step.form, "hidden") : [];
    const owner = hidden.find(({ attribs }) => RECORD.owner.test(partsOfName(attribs.name).field));
    if (owner) return owner.attribs.value;
  }
  return undefined;
}

function paramOf({ step, email }: Login): string | undefined {
  return [...valuesIn(submission(step))].find(([, value]) => value === email)?.[0];
}

/** Whether the app checked this secret against a password from before the recording. */
function isChecked(placeholder: string, { secrets }: Analysis): boolean {
  return secrets.has(placeholder) && !secrets.get(placeholder)?.madeUp;
}

/** Whether the field asks for the logged-in user's password, as in "Confirm with your password". */
function asksForOwnPassword(step: AnalyzedStep): boolean {
  const { field } = partsOfName(fieldName(step));
  const isLoginsOwn = [...valuesIn(submission(step.exit ?? step)).keys()].some(
    (name) => ACCOUNT.identifier.test(name) && field === GENERATED_AUTH.fields.password,
  );
  return ACCOUNT.ownPassword.test(field) && !setsPassword(step) && !isLoginsOwn;
}
