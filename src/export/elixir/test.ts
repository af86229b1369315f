import type { Analysis } from "../../analysis/index.ts";
import { uniqueName } from "../../analysis/names.ts";
import { UNNAMED_SECRET } from "../../analysis/secrets.ts";
import type { PlanContext } from "../../plan/context.ts";
import { splitAtVariables } from "../../plan/record-ids.ts";
import { canVerify } from "../../project/routes.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import type { ExportOptions } from "../exporter.ts";
import { escapeString } from "./syntax/literal.ts";
import { call, type Expr, match, type Statement, string } from "./syntax/nodes.ts";

const RESERVED =
  `conn view session form user redirect path flash after and catch do else end false fn in nil
  not or rescue true when`.split(/\s+/);

/** What one Elixir test has besides its steps' calls: variables, imports and set-up. */
export class ElixirTest {
  readonly analysis: Analysis;
  readonly imports = new Set<string>();
  /** The functions for `setup`. */
  readonly setups: string[] = [];
  /** The keys that the test takes from its context, besides `conn`. */
  readonly contextKeys = new Set<string>();
  /** Statements that make what the test needs, written once all of it is known. */
  readonly fixtures: (() => Expr)[] = [];
  /** The placeholders that stand for the password of `phx.gen.auth`'s fixtures. */
  readonly fixturePasswords = new Set<string>();
  readonly #taken = new Set(RESERVED);
  /** By placeholder. */
  readonly #variables = new Map<string, string>();
  readonly #definitions: Expr[] = [];

  constructor(
    readonly plan: PlanContext,
    readonly options: ExportOptions & { module: string },
  ) {
    this.analysis = plan.analysis;
  }

  /** A value that the person typed or sent, with variables for secrets and the user's email. */
  text(value: string): Expr {
    const { user } = this.analysis;
    if (!user || value !== user.email) return this.interpolated(value);
    this.contextKeys.add(user.kind);
    return `${user.kind}.email`;
  }

  /** A path, as a verified route if the project has one for it. */
  path(path: string): Expr {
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

  #secret(placeholder: string): string {
    const known = this.#variables.get(placeholder);
    if (known) return known;
    const { name, env, madeUp } = this.analysis.secrets.get(placeholder) ?? UNNAMED_SECRET;
    const variable = this.variable(placeholder, name);
    const isFixture = this.fixturePasswords.has(placeholder);
    const own = madeUp ? string(madeUp) : call("System.fetch_env!", string(env));
    this.#definitions.push(match(variable, isFixture ? call("valid_user_password") : own));
    for (const step of madeUp || isFixture ? [] : this.analysis.steps)
      if (step.type === "fill" && step.value === placeholder)
        this.plan.report(step, { kind: "secret-from-env", env });
    return variable;
  }

  /** The statements before the first step. */
  prelude(): Statement[] {
    const fixtures = this.fixtures.map((write) => write());
    return [...this.#definitions, ...fixtures].map((code) => ({ code }));
  }
}
