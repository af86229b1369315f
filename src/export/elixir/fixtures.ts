import { childElements, type Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import { type Login, loginsIn, setsPassword } from "../evidence/accounts.ts";
import { phrasesIn } from "../evidence/content.ts";
import type { Evidence } from "../evidence/index.ts";
import { usedBy } from "../evidence/records.ts";
import { type Reference, referencesInUrl, singular } from "../evidence/references.ts";
import type { Scene } from "../evidence/scenes.ts";
import { words } from "../names.ts";
import { select } from "../select.ts";
import type { Verdicts } from "../verdicts.ts";
import { call, type Expr, keyword, match, pipe, string } from "./syntax.ts";

/** What the test must do before its first step, so that the accounts it uses exist. */
export interface AccountSetup {
  setups: string[];
  /** Each takes the test's way to write an address. */
  statements: ((text: (email: string) => Expr) => Expr)[];
  /** Whether it calls the fixtures of `phx.gen.auth`. */
  usesFixtures: boolean;
  /** The placeholders that stand for the fixtures' password. */
  passwords: Set<string>;
}

export function accountSetup({ scenes, user }: Evidence, verdicts: Verdicts): AccountSetup {
  const setup: AccountSetup = {
    setups: [],
    statements: [],
    usesFixtures: false,
    passwords: new Set(),
  };
  if (user) setup.setups.push(`register_and_log_in_${user.kind}`);
  if (user && !user.generated && scenes[0]) {
    verdicts.warn(
      scenes[0],
      "The recording starts logged in. Define register_and_log_in_user in your ConnCase, as phx.gen.auth does, or log in while recording.",
    );
  }
  const logins = new Map<string, Login[]>();
  for (const login of loginsIn(scenes))
    logins.set(login.email, [...(logins.get(login.email) ?? []), login]);
  const firstFills = new Map(
    scenes.toReversed().map((each) => [each.step.type === "fill" && each.step.value, each]),
  );
  const wasSet = (password: string) => {
    const first = firstFills.get(password);
    return !!first && setsPassword(first);
  };
  const unconfirmed = scenes.some(({ form }) => form?.attribs.id === "confirmation_form");
  for (const [email, own] of logins) {
    const [first] = own;
    const isStarter = email === user?.email;
    if (!first || (first.known && !isStarter)) continue;
    if (!first.generated) {
      const line = `user_fixture(email: ${string(email)})`;
      verdicts.warn(
        first.scene,
        `The test's database has no account for ${email}. Create it first, with the password that the test types:\n${line}`,
      );
      continue;
    }
    const password = own.find((login) => login.password && !wasSet(login.password))?.password;
    if (password) setup.passwords.add(password);
    if (isStarter && !password) continue;
    setup.usesFixtures = true;
    const maker = unconfirmed && !password ? "unconfirmed_user_fixture" : "user_fixture";
    setup.statements.push((text) => {
      // Setting a password ends the user's sessions, so the test logs in again.
      if (isStarter)
        return match("conn", call("log_in_user", "conn", call("set_password", "user")));
      const fixture = call(maker, keyword("email", text(email)));
      return password ? pipe(fixture, call("set_password")) : fixture;
    });
  }
  return setup;
}

/** Warns of each record that the flow uses but did not create, at the first step that needs it. */
export function recordWarner({ records }: Evidence, verdicts: Verdicts): (scene: Scene) => void {
  const warned = new Set<string>();
  return (scene) => {
    const used = usedBy(scene).filter((each) => !records.created(each));
    for (const record of used) {
      const kind =
        record.kind ||
        used.find((each) => each.id === record.id && each.kind)?.kind ||
        kindOf(scene);
      if (warned.has(`${kind} ${record.id}`)) continue;
      warned.add(`${kind} ${record.id}`);
      const line = `${kind}_fixture(${describe(record.element)})`;
      const byId = record.element ? "" : `, and use its id in place of ${record.id}`;
      verdicts.warn(
        scene,
        `This step needs an existing ${kind.replaceAll("_", " ")}, and the test's database starts empty. Create it at the start of the test${byId}:\n${line}`,
      );
    }
    const pages = scene.sent.some(
      (each) => "url" in each && /[?&](page|offset|after)=/.test(each.url.search),
    );
    if (pages && scene.page && records.hasForeignRows(scene.page) && !warned.has("pages")) {
      warned.add("pages");
      verdicts.warn(
        scene,
        `This page exists only with enough records, and the test's database starts empty. Create them at the start of the test:\nfor _ <- 1..50, do: ${kindOf(scene)}_fixture()`,
      );
    }
  };
}

/** Where a mention does not say what it is, the page's path does. */
function kindOf({ page, after }: Scene): string {
  const path = (page ?? after)?.url.pathname ?? "";
  const ids = referencesInUrl(path).map(({ id }: Reference) => id);
  return (
    singular(path.split("/").findLast((part) => part && !ids.includes(part)) ?? "") || "record"
  );
}

/** The attribute that the test finds the record by: `name: "Kite"`. */
function describe(row?: Element): string {
  const [phrase] = row ? phrasesIn(row).filter(({ text }) => /\p{L}/u.test(text)) : [];
  const isRow = row && (phrasesIn(row).length > 1 || row.name === "option");
  if (!phrase || !isRow) return "";
  const cell = closest(phrase.element, ({ name }) => name === "td");
  const table = closest(phrase.element, ({ name }) => name === "table");
  const header = cell && table && select(table, "thead th")[childElements(row).indexOf(cell)];
  const name = words((header && phrasesIn(header)[0]?.text) || "name").join("_");
  return `${/^[a-z]/.test(name) ? name : "name"}: ${string(phrase.text)}`;
}
