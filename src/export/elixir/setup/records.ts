// Writes the calls that make a test's records.

import { GENERATED_AUTH } from "../../../analysis/conventions.ts";
import { TO_PARAM } from "../../../analysis/existing/keys.ts";
import { recordName } from "../../../analysis/existing/schemas.ts";
import { helperNamed } from "../../../plan/setup/accounts/index.ts";
import type { SetupRecord, SetupValue } from "../../../plan/setup/model.ts";
import type { Helper, ProjectFacts } from "../../../project/facts.ts";
import {
  asKeywords,
  call,
  type Expr,
  keyword,
  lambda,
  list,
  map,
  match,
  pipe,
  struct,
} from "../syntax/nodes.ts";
import { fits, flat } from "../syntax/print.ts";
import { atom, literalFor, numberedLiteral } from "./literals.ts";

/** What the printer needs of the test that it writes into. */
interface SetupHost {
  imports: Set<string>;
  contextKeys: Set<string>;
  /** An unused variable name: the first of these that is not taken. */
  freeName(...names: string[]): string;
  interpolated(text: string): string;
}

export class RecordPrinter {
  /** The variable of each record that some code reads. */
  readonly #variables = new Map<SetupRecord, string>();
  readonly #scopes = new Map<SetupRecord, string>();

  constructor(
    private readonly records: SetupRecord[],
    private readonly facts: ProjectFacts,
    private readonly host: SetupHost,
    /** The keys that the login helper gives the test. */
    private readonly provided: string[],
  ) {}

  /** Code for the id or the slug that was recorded as `text`. */
  idOf(made: SetupRecord, text: string, inRoute: boolean): string {
    const { ids, schema } = made.record;
    const [field = "id"] = [...ids].find(([, each]) => each === text) ?? [];
    const variable = this.#variable(made);
    if (inRoute && [schema.param, TO_PARAM].includes(field)) return variable;
    return field === TO_PARAM ? `Phoenix.Param.to_param(${variable})` : `${variable}.${field}`;
  }

  #variable(made: SetupRecord): string {
    const [key] = made.given ?? [];
    if (key) this.host.contextKeys.add(key);
    const name = recordName(made.record.schema);
    const variable =
      (key && made.given?.join(".")) ||
      this.#variables.get(made) ||
      this.host.freeName(name, `other_${name}`);
    this.#variables.set(made, variable);
    return variable;
  }

  /** Call this last. It works backwards: a record gets a variable only if later code reads it. */
  statements(): Expr[] {
    return this.records
      .toReversed()
      .map((made) => this.#statementsFor(made))
      .reverse()
      .flat();
  }

  #statementsFor(made: SetupRecord): Expr[] {
    const { maker, updates, copies, given, setPassword, logIn } = made;
    const repo = this.facts.repos[0]?.module ?? "Repo";
    const later: Expr[] = [];
    if (updates.size > 0) {
      const change = call("Ecto.Changeset.change", ...this.#keywords(updates, false));
      later.push(pipe(this.#variable(made), change, call(`${repo}.update!`)));
    }
    for (const [name, linked] of made.links ?? []) {
      const all = `${name}: [${this.#variable(linked)} | &1.${name}]`;
      const change = call("then", `&Ecto.Changeset.change(&1, ${all})`);
      const preload = call(`${repo}.preload`, atom(name));
      later.push(pipe(this.#variable(made), preload, change, call(`${repo}.update!`)));
    }
    if (made.sessionKey) {
      const entry = keyword(made.sessionKey, `${this.#variable(made)}.id`);
      later.push(match("conn", call("init_test_session", "conn", entry)));
    }
    const scope = this.#scopes.get(made);
    if (scope) later.push(match(scope, this.#scopeFor(made)));
    const isTuple = maker?.kind === "context";
    const chained = setPassword && !given && !isTuple;
    const setting = () =>
      setPassword && !chained && this.#helper(setPassword, this.#variable(made));
    if (logIn)
      later.push(match("conn", this.#helper(logIn, "conn", setting() || this.#variable(made))));
    else later.push(...[setting() || []].flat());
    if (given) return later;

    const making = this.#making(made, repo);
    const value = chained ? pipe(making, this.#helper(setPassword)) : making;
    const variable = this.#variables.get(made);
    const pattern = isTuple ? `{:ok, ${variable ?? "_"}}` : variable;
    const all = [pattern ? match(pattern, value) : value, ...later];
    return copies ? [repeated(copies, all)] : all;
  }

  #making({ record, maker, args, attrs }: SetupRecord, repo: string): Expr {
    const isCast = !!maker && maker.kind !== "factory";
    const entries = [...attrs].map(([name, value]): [string, Expr] => [
      name,
      this.#value(value, isCast),
    ]);
    if (!maker) return call(`${repo}.insert!`, struct(record.schema.module, entries));
    if (maker.kind !== "context") this.host.imports.add(maker.module);
    if (maker.kind === "factory")
      return call("insert", atom(maker.name), ...(entries[0] ? asKeywords(map(entries)) : []));

    const written = args.flatMap((each, index): Expr[] => {
      if (each !== "attrs") return [this.#value(each, true)];
      const isLast = index === args.length - 1;
      if (isLast && entries.length === 0 && maker.arguments[index]?.optional) return [];
      if (maker.attrs !== "keywords") return [map(entries, maker.attrs)];
      const pairs = this.#keywords(attrs, true);
      return isLast && pairs.length > 0 ? pairs : [list(pairs)];
    });
    return call(
      maker.kind === "context" ? `${maker.module}.${maker.name}` : maker.name,
      ...written,
    );
  }

  #keywords(values: Map<string, SetupValue>, isCast: boolean): Expr[] {
    return [...values].map(([name, value]) => keyword(name, this.#value(value, isCast)));
  }

  #value(value: SetupValue, isCast: boolean): Expr {
    switch (value.kind) {
      case "literal":
        return value.numbered
          ? numberedLiteral(value.text)
          : literalFor(value.field, value.text, isCast);
      case "record":
        return this.#variable(value.of) + (value.field ? `.${value.field}` : "");
      case "password": {
        const password = this.host.interpolated(value.placeholder);
        return value.hasher ? call(`${value.hasher}.hash_pwd_salt`, password) : password;
      }
      case "scope": {
        if (value.of.given && this.provided.includes("scope")) {
          this.host.contextKeys.add("scope");
          return "scope";
        }
        const scope = this.#scopes.get(value.of) ?? this.host.freeName("scope", "other_scope");
        this.#scopes.set(value.of, scope);
        return scope;
      }
    }
  }

  #scopeFor(owner: SetupRecord): Expr {
    const { schema } = owner.record;
    const name = recordName(schema);
    const fixture = helperNamed(this.facts, GENERATED_AUTH.scopeFixture(name));
    if (fixture?.arguments[0]?.name === name) return this.#helper(fixture, this.#variable(owner));
    const { scopes } = this.facts;
    const scope = scopes.find(({ schemaTable }) => schemaTable === schema.source) ?? scopes[0];
    if (scope?.build) return call(`${scope.module}.${scope.build}`, this.#variable(owner));
    return struct(scope?.module ?? "Scope", [
      [scope?.accessPath[0] ?? name, this.#variable(owner)],
    ]);
  }

  #helper({ module, name }: Helper, ...args: Expr[]) {
    if (!this.facts.testCases.includes(module)) this.host.imports.add(module);
    return call(name, ...args);
  }
}

function repeated(count: number, body: Expr[]): Expr {
  const counter = JSON.stringify(body).includes("#{n}") ? "n" : "_";
  const single = body.length === 1 && body[0] && flat(body[0]);
  const line = `for ${counter} <- 1..${count}, do: ${single}`;
  // Six columns is the deepest that a test's body is indented.
  return single && fits(line.padStart(line.length + 6))
    ? line
    : call("Enum.each", `1..${count}`, lambda(counter, ...body));
}
