import { type Login, setsPassword } from "../../../analysis/accounts.ts";
import { GENERATED_AUTH } from "../../../analysis/conventions.ts";
import { words } from "../../../analysis/names.ts";
import { textRunsIn } from "../../../analysis/pages/content.ts";
import { select } from "../../../analysis/pages/select.ts";
import { childElements, type Element } from "../../../html/tree.ts";
import { closest } from "../../../page/page.ts";
import type { Diagnostic } from "../../../plan/diagnostics.ts";
import { type Requirement, unmet } from "../../../plan/requirements.ts";
import { call, keyword, match, pipe, string } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

/** Adds the set-up for a requirement to the test. Returns the warning if it cannot. */
export function setUp(requirement: Requirement, test: ElixirTest): Diagnostic | undefined {
  const { setup } = test;
  switch (requirement.kind) {
    case "existing":
      setup?.need(requirement.need, requirement.step.index);
      return undefined;
    case "logged-in":
      if (setup) {
        const { helper, from } = setup.accounts[0] ?? {};
        if (helper) test.setups.push(helper.name);
        return from === -1 ? undefined : unmet(requirement);
      }
      test.setups.push(`register_and_log_in_${requirement.user.kind}`);
      return requirement.user.generated ? undefined : unmet(requirement);
    case "account":
      if (setup) return setup.unmetAccount(requirement.email);
      if (!requirement.logins[0]?.generated)
        return unmet(requirement, `user_fixture(email: ${string(requirement.email)})`);
      addAccount(requirement.email, requirement.logins, test);
      return undefined;
    case "record":
      return unmet(
        requirement,
        `${requirement.record}_fixture(${nameAttribute(requirement.element)})`,
      );
    case "rows":
      return unmet(requirement, `for _ <- 1..50, do: ${requirement.record}_fixture()`);
    case "mail":
    case "file":
      return unmet(requirement);
  }
}

/** With the fixtures of `phx.gen.auth`. */
function addAccount(email: string, logins: Login[], test: ElixirTest): void {
  const { steps, user } = test.analysis;
  const isSetByFlow = (password: string) => {
    const first = steps.find((step) => step.type === "fill" && step.value === password);
    return !!first && setsPassword(first);
  };
  const password = logins.find((each) => each.password && !isSetByFlow(each.password))?.password;
  if (password) test.fixturePasswords.add(password);
  if (email === user?.email && !password) return;

  test.imports.add(`${test.options.module.replace(/(?<=\w)Web$|\.Web$/, "")}.AccountsFixtures`);
  if (email === user?.email) {
    // Setting a password ends the user's sessions, so the test logs in again.
    test.contextKeys.add(user.kind);
    test.fixtures.push(() =>
      match("conn", call("log_in_user", "conn", call("set_password", "user"))),
    );
    return;
  }
  const confirms = steps.some(({ form }) => form?.attribs.id === GENERATED_AUTH.confirmationFormId);
  const name = confirms && !password ? "unconfirmed_user_fixture" : "user_fixture";
  const fixture = () => call(name, keyword("email", test.text(email)));
  test.fixtures.push(password ? () => pipe(fixture(), call("set_password")) : fixture);
}

/** The attribute that the test finds a record by: `name: "Kite"`. */
function nameAttribute(row?: Element): string {
  const run = row && textRunsIn(row).find(({ text }) => /\p{L}/u.test(text));
  if (!run || (textRunsIn(row).length < 2 && row.name !== "option")) return "";
  const cell = closest(run.element, ({ name }) => name === "td");
  const table = closest(run.element, ({ name }) => name === "table");
  const header = cell && table && select(table, "thead th")[childElements(row).indexOf(cell)];
  const name = words((header && textRunsIn(header)[0]?.text) || "").join("_");
  return `${/^[a-z]/.test(name) ? name : "name"}: ${string(run.text)}`;
}
