import { numberLiteral, stringLiteral } from "./literal.ts";

/** The part of Elixir that tests are written in. A plain string is source that never breaks. */
export type Expr =
  string | Call | Pair | Collection | Pipe | Lambda | Match | Operator | Assert | Interpolation;

export type Call = { kind: "call"; name: string; args: Expr[] };
type Pair = { kind: "pair"; key: string; value: Expr };
type Collection = { kind: "collection"; open: string; items: Expr[]; close: string };
export type Pipe = { kind: "pipe"; head: Expr; stages: Statement<Call>[]; tall: boolean };
export type Lambda = { kind: "lambda"; parameter: string; body: Statement[] };
type Match = { kind: "match"; pattern: string; value: Expr };
export type Operator = { kind: "operator"; left: Expr; name: string; right: Expr };
type Assert = { kind: "assert"; name: string; value: Expr };
/** A string that begins with a call's value. `rest` is already escaped. */
type Interpolation = { kind: "interpolation"; value: Expr; rest: string };

/** Code with the steps that it stands for. Without code, only their comments are printed. */
export interface Statement<Code = Expr> {
  code?: Code;
  steps?: number[];
  /** Starts a new paragraph. */
  spaced?: boolean;
}

export const string = stringLiteral;

export function call(name: string, ...args: Expr[]): Call {
  return { kind: "call", name, args };
}

/** The call as it reads with `subject` piped into it. */
export function applied(subject: Expr, stage: Call): Call {
  return call(stage.name, subject, ...stage.args);
}

export function keyword(name: string, value: Expr): Pair {
  return { kind: "pair", key: `${name}:`, value };
}

export function list(items: Expr[]): Collection {
  return { kind: "collection", open: "[", items, close: "]" };
}

/** With atom keys where all of them are plain words, unless `keys` asks for strings. */
export function map(entries: [string, Expr][], keys?: "strings"): Collection {
  const atoms = !keys && entries.every(([key]) => /^[a-z_][a-z0-9_]{0,99}$/.test(key));
  const items = entries.map(([key, value]): Pair => {
    return atoms ? keyword(key, value) : { kind: "pair", key: `${string(key)} =>`, value };
  });
  return { kind: "collection", open: "%{", items, close: "}" };
}

export function struct(name: string, entries: [string, Expr][]): Collection {
  return { ...map(entries), open: `%${name}{` };
}

/** On one line where it fits. A single stage is a plain call. */
export function pipe(head: Expr, ...stages: Call[]): Expr {
  const [first] = stages;
  if (!first) return head;
  if (stages.length === 1) return applied(head, first);
  return { kind: "pipe", head, stages: stages.map((code) => ({ code })), tall: false };
}

/** One stage to a line. */
export function pipeline(head: Expr, stages: Statement<Call>[]): Pipe {
  return { kind: "pipe", head, stages, tall: true };
}

export function lambda(parameter: string, ...body: Expr[]): Lambda {
  return { kind: "lambda", parameter, body: body.map((code) => ({ code })) };
}

export function match(pattern: string, value: Expr): Match {
  return { kind: "match", pattern, value };
}

export function operator(left: Expr, name: string, right: Expr): Operator {
  return { kind: "operator", left, name, right };
}

export function assertion(name: "assert" | "refute", value: Expr): Assert {
  return { kind: "assert", name, value };
}

/** The expression and all that is in it, each after its own parts. */
export function* walk(expr: Expr | undefined): Generator<Expr> {
  if (typeof expr === "object") for (const part of partsOf(expr)) yield* walk(part);
  if (expr) yield expr;
}

function partsOf(expr: Exclude<Expr, string>): (Expr | undefined)[] {
  if ("value" in expr) return [expr.value];
  if (expr.kind === "call") return expr.args;
  if (expr.kind === "collection") return expr.items;
  if (expr.kind === "operator") return [expr.left, expr.right];
  if (expr.kind === "lambda") return expr.body.map(({ code }) => code);
  return [expr.head, ...expr.stages.map(({ code }) => code)];
}

/** The statements with each piece of plain source replaced. `steps` are those that it stands for. */
export function mapLeaves<Code extends Expr>(
  block: Statement<Code>[],
  replace: (source: string, steps: number[]) => Expr,
  outer: number[] = [],
): Statement<Code>[] {
  const mapped = (expr: Expr, steps: number[]): Expr => {
    if (typeof expr === "string") return replace(expr, steps);
    const each = (part: Expr) => mapped(part, steps);
    if ("value" in expr) return { ...expr, value: each(expr.value) };
    if (expr.kind === "call") return { ...expr, args: expr.args.map(each) };
    if (expr.kind === "collection") return { ...expr, items: expr.items.map(each) };
    if (expr.kind === "operator")
      return { ...expr, left: each(expr.left), right: each(expr.right) };
    if (expr.kind === "lambda") return { ...expr, body: mapLeaves(expr.body, replace, steps) };
    return { ...expr, head: each(expr.head), stages: mapLeaves(expr.stages, replace, steps) };
  };
  return block.map((statement) => {
    const { code, steps } = statement;
    return code
      ? { ...statement, code: mapped(code, steps?.[0] === undefined ? outer : steps) as Code }
      : statement;
  });
}

/** A copy of the expression in which `change` has replaced each call, innermost first. */
export function rewritten<Code extends Expr | undefined>(
  expr: Code,
  change: (call: Call) => Call,
): Code {
  const copy = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.map(copy);
    if (!node || typeof node !== "object") return node;
    const own = Object.fromEntries(Object.entries(node).map(([key, part]) => [key, copy(part)]));
    return own.kind === "call" ? change(own as Call) : own;
  };
  return copy(expr) as Code;
}

/** String literals for those of the texts that are present. */
export function strings(...texts: (string | undefined)[]): Expr[] {
  return texts.flatMap((text) => (text === undefined ? [] : string(text)));
}

/** Keyword arguments for those of the options that are present. */
export function keywords(options: Record<string, Expr | number | false | undefined>): Pair[] {
  return Object.entries(options).flatMap(([name, value]) =>
    value ? keyword(name, typeof value === "number" ? numberLiteral(value) : value) : [],
  );
}

/** A last argument that is a map with atom keys reads better as a keyword list. */
export function asKeywords(expr: Expr): Expr[] {
  if (typeof expr !== "object" || expr.kind !== "collection" || expr.open !== "%{") return [expr];
  const [first] = expr.items;
  return typeof first === "object" && first.kind === "pair" && first.key.endsWith(":")
    ? expr.items
    : [expr];
}
