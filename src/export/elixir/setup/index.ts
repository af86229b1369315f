import { confirmsAccount, type Login, setsPassword } from "../../../analysis/accounts.ts";
import { GENERATED_AUTH } from "../../../analysis/conventions.ts";
import type { Diagnostic } from "../../../plan/diagnostics.ts";
import { type Requirement, unmet } from "../../../plan/requirements.ts";
import { call, keyword, match, pipe } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

/** Adds the set-up for a requirement to the test. Returns the warning if it cannot. */
export function provideRequirement(
  requirement: Requirement,
  test: ElixirTest,
): Diagnostic | undefined {
  const { setupPlanner } = test;
  switch (requirement.kind) {
    case "existing":
      setupPlanner?.need(requirement.need, requirement.step.index);
      return undefined;
    case "logged-in":
      if (setupPlanner) {
        const { helper, from } = setupPlanner.accounts[0] ?? {};
        if (helper) test.setupCallbacks.push(helper.name);
        return from === -1 ? undefined : unmet(requirement);
      }
      test.setupCallbacks.push(GENERATED_AUTH.setUp(requirement.user.kind));
      return requirement.user.generated ? undefined : unmet(requirement);
    case "account":
      if (setupPlanner) return setupPlanner.unmetAccount(requirement.email);
      if (!requirement.logins[0]?.generated) return unmet(requirement, true);
      addAccount(requirement.email, requirement.logins, test);
      return undefined;
    case "record":
      return unmet(requirement, !setupPlanner);
    default:
      return unmet(requirement);
  }
}

/** Sets up an account without project facts: a generated login page implies generated fixtures. */
function addAccount(email: string, logins: Login[], test: ElixirTest): void {
  const { steps, user } = test.analysis;
  const isSetByFlow = (password: string) => {
    const first = steps.find((step) => step.type === "fill" && step.value === password);
    return !!first && setsPassword(first);
  };
  const password = logins.find((each) => each.password && !isSetByFlow(each.password))?.password;
  if (password) test.fixturePasswords.add(password);
  if (email === user?.email && !password) return;

  const { account, logIn, setPassword, unconfirmed } = GENERATED_AUTH;
  test.imports.add(GENERATED_AUTH.fixtures(test.options.module));
  if (email === user?.email) {
    // Setting a password ends the user's sessions, so the test logs in again.
    const { kind } = user;
    test.contextKeys.add(kind);
    test.fixtures.push(() => match("conn", call(logIn(kind), "conn", call(setPassword, kind))));
    return;
  }
  const prefix = confirmsAccount(steps) && !password ? unconfirmed : "";
  const fixture = () =>
    call(
      prefix + GENERATED_AUTH.fixture(account),
      keyword(GENERATED_AUTH.fields.email, test.text(email)),
    );
  test.fixtures.push(password ? () => pipe(fixture(), call(setPassword)) : fixture);
}
