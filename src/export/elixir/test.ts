import { GENERATED_AUTH } from "../../analysis/conventions.ts";
import type { Analysis } from "../../analysis/index.ts";
import { uniqueName } from "../../analysis/names.ts";
import { UNNAMED_SECRET } from "../../analysis/secrets.ts";
import { wordSet } from "../../html/word-set.ts";
import type { Features } from "../../libraries/versions.ts";
import type { PlanContext } from "../../plan/context.ts";
import type { Diagnostic } from "../../plan/diagnostics.ts";
import { splitAtVariables } from "../../plan/record-ids.ts";
import type { Requirement } from "../../plan/requirements.ts";
import { SetupPlanner } from "../../plan/setup/index.ts";
import { MADE_UP_PASSWORD } from "../../plan/setup/made-up.ts";
import { type SetupItem, summaryOf } from "../../plan/setup/summary.ts";
import { canVerify } from "../../project/routes.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import type { ExportOptions } from "../exporter.ts";
import { stringsInTest, withVariables } from "./setup/markers.ts";
import { RecordPrinter } from "./setup/records.ts";
import { escapeString } from "./syntax/literal.ts";
import { call, type Expr, match, type Statement, string } from "./syntax/nodes.ts";

const RESERVED = wordSet(`
  conn view session form redirect path flash n after and catch do else end false fn in nil not or
  rescue true when
`);

/** What one Elixir test has besides its steps' calls: variables, imports and set-up. */
export class ElixirTest {
  readonly analysis: Analysis;
  readonly imports = new Set<string>();
  /** The functions for `setup`. */
  readonly setupCallbacks: string[] = [];
  /** The keys that the test takes from its context, besides `conn`. */
  readonly contextKeys = new Set<string>();
  /** Statements that make what the test needs, written once all of it is known. */
  readonly fixtures: (() => Expr)[] = [];
  /** The placeholders that stand for the password of `phx.gen.auth`'s fixtures. */
  readonly fixturePasswords = new Set<string>();
  /** Plans the set-up, if the project is known. */
  readonly setupPlanner?: SetupPlanner;
  /** The set-up, once it is written. */
  summary?: SetupItem[];
  readonly #taken = new Set(RESERVED);
  /** By placeholder. */
  readonly #variables = new Map<string, string>();
  readonly #definitions: Expr[] = [];

  constructor(
    readonly planContext: PlanContext,
    readonly options: ExportOptions & { module: string },
    /** What the project's releases of the test libraries can do. */
    readonly features: Features,
  ) {
    this.analysis = planContext.analysis;
    const { facts } = planContext.analysis.existing;
    this.setupPlanner = facts && new SetupPlanner(planContext, facts);
    for (const key of this.#provided) this.#taken.add(key);
  }

  /** Replaces the set-up in a test that already has its data. */
  meet?(requirement: Requirement): Diagnostic | undefined;

  /** The keys that the login helper gives the test. */
  get #provided(): string[] {
    if (this.setupPlanner) return this.setupPlanner.accounts[0]?.helper?.provides ?? [];
    return [this.analysis.user?.kind ?? GENERATED_AUTH.account];
  }

  /** A value that the person typed or sent, with variables for secrets and the user's email. */
  text(value: string): Expr {
    const { user } = this.analysis;
    if (!user || value !== user.email || !this.#provided.includes(user.kind))
      return this.interpolated(value);
    this.contextKeys.add(user.kind);
    return `${user.kind}.email`;
  }

  /** A path, as a verified route if the project has one for it. */
  path(recorded: string): Expr {
    const path = this.analysis.existing.markUrl(recorded);
    const { project } = this.options;
    const isPlain = /^\/[\w./?&=%+@:,~-]*$/.test(path) && !isMasked(path);
    const code = this.interpolated(path, (name) => `URI.encode_www_form(${name})`);
    return project && isPlain && canVerify(project, path) ? `~p${code}` : code;
  }

  /** A string with a variable for each placeholder. `encode` is applied to secrets. */
  interpolated(text: string, encode = (name: string) => name): string {
    const parts = splitAtVariables(text);
    const variableAt = (part: string) =>
      isMasked(part) ? encode(this.#secret(part)) : (this.#variables.get(part) ?? "");
    const isVariable = (part: string, index: number) => index % 2 === 1 && !!variableAt(part);
    if (!parts.some(isVariable)) return string(text);
    if (parts.length === 3 && parts[1] === text) return variableAt(text);
    const pieces = parts.map((part, index) =>
      isVariable(part, index) ? `#{${variableAt(part)}}` : escapeString(part),
    );
    return `"${pieces.join("")}"`;
  }

  /** Names the variable for a placeholder. */
  variable(placeholder: string, name: string): string {
    const variable = uniqueName(/^[a-z]/.test(name) ? name : `secret_${name}`, this.#taken);
    this.#variables.set(placeholder, variable);
    return variable;
  }

  freeName(...names: string[]): string {
    return uniqueName(names.find((name) => !this.#taken.has(name)) ?? `${names[0]}`, this.#taken);
  }

  #secret(placeholder: string): string {
    const password = this.setupPlanner?.passwords.get(placeholder);
    const known = this.#variables.get(password?.first ?? placeholder);
    if (known) return known;
    if (password) {
      const helper = password.method.kind === "fixture" ? password.method.known : undefined;
      const variable = this.variable(password.first, "password");
      if (helper) this.imports.add(helper.module);
      this.#definitions.push(
        match(variable, helper ? call(helper.name) : string(MADE_UP_PASSWORD)),
      );
      return variable;
    }
    const { name, env, madeUp } = this.analysis.secrets.get(placeholder) ?? UNNAMED_SECRET;
    const variable = this.variable(placeholder, name);
    const isFixture = this.fixturePasswords.has(placeholder);
    const own = madeUp ? string(madeUp) : call("System.fetch_env!", string(env));
    const fixtures = call(GENERATED_AUTH.password(GENERATED_AUTH.account));
    this.#definitions.push(match(variable, isFixture ? fixtures : own));
    for (const step of madeUp || isFixture ? [] : this.analysis.steps)
      if (step.type === "fill" && step.value === placeholder)
        this.planContext.report(step, { kind: "secret-from-env", env });
    return variable;
  }

  /** The statements before the first step, and the steps with a variable for each marker. */
  withSetUp(body: Statement[]): { prelude: Statement[]; steps: Statement[] } {
    const { setupPlanner } = this;
    const fixtures = this.fixtures.map((write) => write());
    let steps = body;
    if (setupPlanner) {
      const { all, overrides } = this.analysis.existing;
      const records = setupPlanner.finish(stringsInTest(body));
      const printer = new RecordPrinter(records, setupPlanner.facts, this, this.#provided);
      const renamed = records.flatMap(({ record }) =>
        Object.entries(overrides[record.key]?.values ?? {}).flatMap(([field, text]) => {
          const shown = record.values.get(field)?.texts ?? [];
          const old = shown.filter((each) => !this.analysis.stableText.wasTyped(each));
          return (text ? old : []).map((each): [string, string] => [each, text]);
        }),
      );
      const codeFor = (index: number, text: string, inRoute: boolean) => {
        const made = records.find(({ record }) => record === all[index]);
        return made ? printer.idOf(made, text, inRoute) : string(text);
      };
      steps = withVariables(body, codeFor, renamed);
      fixtures.push(...printer.statements());
      this.summary = summaryOf(records, setupPlanner.facts, this.setupCallbacks[0]);
    }
    return { prelude: [...this.#definitions, ...fixtures].map((code) => ({ code })), steps };
  }
}
