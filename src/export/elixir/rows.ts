// Floki before 0.38 and LazyHTML before 0.1.7 have no selector for "the row with this text". The
// planner still writes `tr:contains("Kite") a`, and this file turns that into a helper call.

import { helperRowIn } from "../../locators/engines.ts";
import { type Call, call, type Expr, rewritten } from "./syntax/nodes.ts";

/** Parses the row selector at the start of a string literal. The parts stay escaped. */
export function rowInLiteral(literal: Expr | undefined) {
  if (typeof literal !== "string") return undefined;
  const body = /^~s\|(.*)\|$/s.exec(literal)?.[1] ?? /^"(.*)"$/s.exec(literal)?.[1];
  const row = body && helperRowIn(body.replaceAll('\\"', '"'));
  if (!row) return undefined;
  const escaped = (text: string) => text.replaceAll('"', '\\"');
  return { args: [`"${escaped(row.rows)}"`, `"${row.text}"`], rest: escaped(row.rest) };
}

/** Replaces each row selector with a call, which `find` writes from the selector and the text. */
export function withRowCalls<Code extends Expr>(code: Code, find: (args: string[]) => Call): Code {
  return rewritten(code, (each) => {
    // Only a call's first string is a selector. The others may be anything that was typed.
    const at = each.args.findIndex((arg) => typeof arg === "string" && /^("|~s)/.test(arg));
    const row = rowInLiteral(each.args[at]);
    if (!row) return each;
    const [value, { rest }] = [find(row.args), row];
    const selector: Expr = rest ? { kind: "interpolation", value, rest } : value;
    return call(each.name, ...each.args.with(at, selector));
  });
}
