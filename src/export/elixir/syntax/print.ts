import type { Line } from "../../exporter.ts";
import { printable, width } from "./literal.ts";
import {
  applied,
  type Call,
  type Expr,
  is,
  type Lambda,
  list,
  type Operator,
  rewritten,
  type Statement,
} from "./nodes.ts";

// `mix format` keeps a construct on one line if it fits, and keeps it broken if it was broken after
// its opening bracket. So this printer can match it without the formatter's layout search.
const COLUMNS = 98;

/** The comments to put above code that stands for these steps. */
export type Comments = (steps: number[]) => string[];

const line = (text: string): Line => ({ text, steps: [] });
const pad = (indent: number) => " ".repeat(indent);
// Counting graphemes is slow, so check the length first: none that we print has over 32 units.
export const fits = (text: string) => text.length <= COLUMNS * 32 && width(text) <= COLUMNS;

const NO_COMMENTS: Comments = () => [];

/** Prints a statement for a helper's body. A multi-line one is followed by a blank line. */
export function helperStatement(code: Expr): string {
  // The source will be indented by two more columns.
  const lines = printBlock([{ code }], 4).map(({ text }) => text.slice(2));
  return lines.join("\n") + (lines.length > 1 ? "\n" : "");
}

export function printBlock(block: Statement[], indent: number, comments = NO_COMMENTS): Line[] {
  const lines: Line[] = [];
  let wasTall = false;
  for (const item of block) {
    const next = withComments(item, indent, comments, (code) =>
      print(code, pad(indent), indent, comments),
    );
    if (next.length === 0) continue;
    const tall = next.length > 1 || !item.code;
    if (lines.length > 0 && (tall || wasTall || item.spaced)) lines.push(line(""));
    for (const each of next) lines.push(each);
    wasTall = tall;
  }
  return lines;
}

function withComments<Code>(
  { code, steps = [] }: Statement<Code>,
  indent: number,
  comments: Comments,
  printCode: (code: Code) => Line[],
): Line[] {
  const above = comments(steps).flatMap((comment) => wrap(comment, `${pad(indent)}#`));
  const lines = [...above, ...(code ? printCode(code) : [])];
  if (steps.length === 0) return lines;
  return lines.map(({ text, steps: own }) => ({ text, steps: own.concat(steps) }));
}

/** Word-wraps a comment. Lines after its first are code, and are not wrapped. */
function wrap(comment: string, prefix: string): Line[] {
  const [prose = "", ...code] = comment.split("\n");
  const lines: string[] = [];
  for (const word of prose.split(" ").filter(Boolean).map(printable)) {
    if (lines.length > 0 && fits(`${lines.at(-1)} ${word}`)) lines.push(`${lines.pop()} ${word}`);
    else lines.push(`${prefix} ${word}`);
  }
  return [...lines, ...code.map((text) => `${prefix}   ${printable(text)}`.trimEnd())].map(line);
}

/** The expression on one line, or undefined if it always spans several. */
export function flat(expr: Expr): string | undefined {
  if (typeof expr === "string") return expr;
  switch (expr.kind) {
    case "call":
      return joined(`${expr.name}(`, expr.args, ", ", ")");
    case "collection":
      return joined(expr.open, expr.items, ", ", expr.close);
    case "pair":
      return joined(`${expr.key} `, [expr.value]);
    case "match":
      return joined(`${expr.pattern} = `, [expr.value]);
    case "operator":
      return joined("", [expr.left, expr.right], ` ${expr.name} `);
    case "assert":
      return joined(`${expr.name} `, [expr.value]);
    case "pipe":
      if (expr.tall) return undefined;
      return joined("", [expr.head, ...expr.stages.flatMap(({ code }) => code ?? [])], " |> ");
    case "lambda":
      return captured(expr);
    case "interpolation":
      return joined('"#{', [expr.value], "", `}${expr.rest}"`);
  }
}

function joined(open: string, items: Expr[], separator = "", close = ""): string | undefined {
  const parts = items.map(flat);
  return parts.includes(undefined) ? undefined : open + parts.join(separator) + close;
}

/** `&click_link(&1, "Edit")`, for a body that is one call with no other use of the parameter. */
function captured({ parameter, body }: Lambda): string | undefined {
  const code = body.length === 1 ? body[0]?.code : undefined;
  if (!is(code, "call") || code.args[0] !== parameter) return;
  // The `row` helper, in a selector, takes the same subject as the call around it.
  const args = rewritten(list(code.args.slice(1)), (each) =>
    each.name === "row" && each.args[0] === parameter
      ? { ...each, args: each.args.with(0, "&1") }
      : each,
  ).items;
  const text = flat(applied("&1", { ...code, args }));
  const rest = text
    ?.slice(text.indexOf("&1") + 2)
    .replaceAll("row(&1", "")
    .replace(/"(?:\\.|[^"\\#]|#(?!\{))*"/g, "");
  return rest === undefined || rest.includes(parameter) || rest.includes("&")
    ? undefined
    : `&${text}`;
}

/** `lead` is already on the first line, later lines nest from `indent`, and `tail` will follow. */
function print(expr: Expr, lead: string, indent: number, comments: Comments, tail = ""): Line[] {
  const oneLine = flat(expr);
  const neverBreaks = typeof expr === "string" || expr.kind === "interpolation";
  if (neverBreaks || (oneLine !== undefined && fits(lead + oneLine + tail)))
    return [line(lead + oneLine)];
  switch (expr.kind) {
    case "call":
      return printCall(expr, lead, indent, comments);
    case "collection":
      return bracketed(lead + expr.open, expr.items, expr.close, indent, comments);
    case "pair":
      return operand(lead + expr.key, expr.value, indent, comments);
    case "match":
      return operand(`${lead}${expr.pattern} =`, expr.value, indent, comments);
    case "operator":
      return printOperator(expr, lead, indent, comments);
    case "assert":
      return print(expr.value, `${lead}${expr.name} `, indent + expr.name.length + 1, comments);

    case "pipe":
      return [
        ...print(expr.head, lead, indent, comments),
        ...printStages(expr.stages, indent, comments),
      ];
    case "lambda":
      return [
        line(lead + opening(expr)),
        ...printBlock(expr.body, indent + 2, comments),
        line(`${pad(indent)}end`),
      ];
  }
}

/** The opening of a lambda or a collection, which may stay on the preceding line. */
function opening(expr: Expr | undefined): string | undefined {
  if (is(expr, "lambda")) return expr.parameter ? `fn ${expr.parameter} ->` : "fn ->";
  return is(expr, "collection") && expr.items.length > 0 ? expr.open : undefined;
}

function operand(lead: string, value: Expr, indent: number, comments: Comments): Line[] {
  const open = opening(value);
  if (open && fits(`${lead} ${open}`)) return print(value, `${lead} `, indent, comments);
  return [line(lead), ...print(value, pad(indent + 2), indent + 2, comments)];
}

function printOperator(
  { left, name, right }: Operator,
  lead: string,
  indent: number,
  comments: Comments,
): Line[] {
  const lines = print(left, lead, indent, comments);
  const last = lines.pop() as Line;
  const beside = `${last.text} ${name} ${flat(right)}`;
  if (lines.length > 0 && fits(beside)) return [...lines, line(beside)];
  return [...lines, ...operand(`${last.text} ${name}`, right, indent, comments)];
}

function bracketed(open: string, items: Expr[], close: string, indent: number, comments: Comments) {
  if (items.length === 0) return [line(open + close)];
  const inner = items.flatMap((item, index) => {
    const comma = index < items.length - 1 ? "," : "";
    return suffixed(print(item, pad(indent + 2), indent + 2, comments, comma), comma);
  });
  return [line(open), ...inner, line(pad(indent) + close)];
}

function suffixed(lines: Line[], suffix: string): Line[] {
  return lines.map((each, index) =>
    index === lines.length - 1 ? { ...each, text: each.text + suffix } : each,
  );
}

function printCall({ name, args }: Call, lead: string, indent: number, comments: Comments): Line[] {
  const open = `${lead}${name}(`;
  const keywordsAt = args.findIndex((arg) => is(arg, "pair"));
  const last = args.at(-1);
  if (keywordsAt > 0) {
    const head = joined(open, args.slice(0, keywordsAt), ", ", ",");
    // Elixir 1.14 does not count the closing parenthesis, and would put this call back on one line.
    const disputed = fits(joined(open, args, ", ") ?? pad(COLUMNS + 1));
    if (head && fits(head) && !disputed) {
      return bracketed(head, args.slice(keywordsAt), ")", indent, comments);
    }
  } else if (last && opening(last)) {
    const head = joined(open, [...args.slice(0, -1), ""], ", ");
    if (head && fits(head + opening(last)))
      return suffixed(hugged(last, head, indent, comments), ")");
  }
  return bracketed(open, args, ")", indent, comments);
}

/** Prints a last argument that opens on the call's line. It is broken even if it would fit. */
function hugged(last: Expr, head: string, indent: number, comments: Comments): Line[] {
  if (is(last, "collection"))
    return bracketed(head + last.open, last.items, last.close, indent, comments);
  const whole = print(last, pad(COLUMNS), indent, comments);
  return whole.map((each, index) => (index ? each : line(head + each.text.trimStart())));
}

export function printStages(stages: Statement<Call>[], indent: number, comments = NO_COMMENTS) {
  const printStage = (code: Call) => print(code, `${pad(indent)}|> `, indent, comments);
  return stages.flatMap((stage) => withComments(stage, indent, comments, printStage));
}
