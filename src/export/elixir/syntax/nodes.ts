import { numberLiteral, stringLiteral } from "./literal.ts";

/** The subset of Elixir that tests use. A plain string is source that is never line-wrapped. */
export type Expr =
  string | Call | Pair | Collection | Pipe | Lambda | Match | Operator | Assert | Interpolation;

export type Call = { kind: "call"; name: string; args: Expr[] };
type Pair = { kind: "pair"; key: string; value: Expr };
type Collection = { kind: "collection"; open: string; items: Expr[]; close: string };
type Pipe = { kind: "pipe"; head: Expr; stages: Statement<Call>[]; tall: boolean };
export type Lambda = { kind: "lambda"; parameter: string; body: Statement[] };
type Match = { kind: "match"; pattern: string; value: Expr };
export type Operator = { kind: "operator"; left: Expr; name: string; right: Expr };
type Assert = { kind: "assert"; name: string; value: Expr };
/** A string that starts by interpolating `value`. `rest` is already escaped. */
type Interpolation = { kind: "interpolation"; value: Expr; rest: string };

/** Code with the steps that it implements. Without code, only their comments are printed. */
export interface Statement<Code = Expr> {
  code?: Code;
  steps?: number[];
  /** Starts a new paragraph. */
  spaced?: boolean;
}

export const string = stringLiteral;

export function is<Kind extends Exclude<Expr, string>["kind"]>(
  expr: Expr | undefined,
  kind: Kind,
): expr is Extract<Expr, { kind: Kind }> {
  return typeof expr === "object" && expr.kind === kind;
}

export function call(name: string, ...args: Expr[]): Call {
  return { kind: "call", name, args };
}

/** The call with `subject` inserted as its first argument. */
export function applied(subject: Expr, stage: Call): Call {
  return call(stage.name, subject, ...stage.args);
}

export function keyword(name: string, value: Expr): Pair {
  return { kind: "pair", key: `${name}:`, value };
}

export function list(items: Expr[]): Collection {
  return { kind: "collection", open: "[", items, close: "]" };
}

/** A map with atom keys if all are plain words, unless `keys` asks for strings. */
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

/** A pipe that stays on one line if it fits. A single stage becomes a plain call. */
export function pipe(head: Expr, ...stages: Call[]): Expr {
  const [first] = stages;
  if (!first) return head;
  if (stages.length === 1) return applied(head, first);
  return { kind: "pipe", head, stages: stages.map((code) => ({ code })), tall: false };
}

/** A pipe with one stage on each line. */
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

/** Maps a child expression. `steps` is given if the child is a statement. */
type Change = (part: Expr, steps?: number[]) => Expr;

/** A copy of the expression with `change` applied to each direct child, in source order. */
function mapParts(expr: Expr, change: Change): Expr {
  if (typeof expr === "string") return expr;
  const each = (part: Expr) => change(part);
  if ("value" in expr) return { ...expr, value: each(expr.value) };
  if (expr.kind === "call") return { ...expr, args: expr.args.map(each) };
  if (expr.kind === "collection") return { ...expr, items: expr.items.map(each) };
  if (expr.kind === "operator") return { ...expr, left: each(expr.left), right: each(expr.right) };
  if (expr.kind === "lambda") return { ...expr, body: mapBlock(expr.body, change) };
  return { ...expr, head: each(expr.head), stages: mapBlock(expr.stages, change) };
}

function mapBlock<Code extends Expr>(block: Statement<Code>[], change: Change): Statement<Code>[] {
  return block.map((each) =>
    each.code ? { ...each, code: change(each.code, each.steps) as Code } : each,
  );
}

/** The expression and all its descendants, in post-order. */
export function walk(expr: Expr | undefined, found: Expr[] = []): Expr[] {
  if (expr) found.push(mapParts(expr, (part) => walk(part, found) && part));
  return found;
}

/** Replaces each plain-source leaf. `steps` are those of the statement that contains it. */
export function mapLeaves(block: Statement[], replace: (source: string, steps: number[]) => Expr) {
  const inside =
    (outer: number[]): Change =>
    (part, own) => {
      const steps = own?.length ? own : outer;
      return typeof part === "string" ? replace(part, steps) : mapParts(part, inside(steps));
    };
  return mapBlock(block, inside([]));
}

/** A copy of the expression in which `change` has replaced each call, innermost first. */
export function rewritten<Code extends Expr | undefined>(
  expr: Code,
  change: (call: Call) => Call,
): Code {
  const copy = expr && mapParts(expr, (part) => rewritten(part, change));
  return (is(copy, "call") ? change(copy) : copy) as Code;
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
  const items = is(expr, "collection") && expr.open === "%{" ? expr.items : [];
  return is(items[0], "pair") && items[0].key.endsWith(":") ? items : [expr];
}
