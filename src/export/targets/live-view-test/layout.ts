// Final passes that make the test easier to read.

import type { ElixirCall } from "../../elixir/body.ts";
import { withRowCalls } from "../../elixir/rows.ts";
import {
  applied,
  type Call,
  call,
  type Expr,
  is,
  match,
  pipe,
  walk,
} from "../../elixir/syntax/nodes.ts";
import { flat } from "../../elixir/syntax/print.ts";

export const MOUNTED = "{:ok, view, _html}";

/** Starts a paragraph after each run of assertions. */
export function inParagraphs(calls: ElixirCall[]): ElixirCall[] {
  return calls.map((each, index) => ({
    ...each,
    spaced: is(calls[index - 1]?.code, "assert") && !is(each.code, "assert"),
  }));
}

/** A longer `form` call is bound to a variable instead of being repeated. */
const SHORT_FORM = 70;

/** Binds a form that is changed and then submitted with the same values. */
export function withSharedForms(calls: ElixirCall[]): ElixirCall[] {
  const stagesOf = (code?: Expr) => {
    const value = is(code, "match") ? code.value : code;
    const stages = is(value, "pipe") && value.head === "view" ? value.stages : [];
    return stages[0]?.code?.name === "form" ? stages.flatMap((each) => each.code ?? []) : [];
  };
  const forms = calls.map(({ code }) => stagesOf(code)).map(([form]) => (form && flat(form)) ?? "");
  return calls.flatMap((each, index): ElixirCall[] => {
    const [before, own = "", next] = [forms[index - 1], forms[index], forms[index + 1]];
    if (own.length <= SHORT_FORM || (own !== before && own !== next)) return [each];
    const [form, ...rest] = stagesOf(each.code) as [Call, ...Call[]];
    const sending = pipe("form", ...rest);
    const code = is(each.code, "match") ? { ...each.code, value: sending } : sending;
    const binding = { ...each, code: match("form", applied("view", form)) };
    return own === before ? [{ ...each, code }] : [binding, { ...each, code }];
  });
}

/** Renames an unused `view` to `_view`, to avoid a compiler warning. */
export function withUnreadViews(calls: ElixirCall[]): ElixirCall[] {
  let isRead = false;
  const backwards = calls.toReversed().map((each) => {
    const { code } = each;
    const mounts = is(code, "match") && code.pattern === MOUNTED;
    const own = mounts && !isRead ? { ...code, pattern: "{:ok, _view, _html}" } : code;
    isRead = (isRead && !mounts) || walk(code).includes("view");
    return { ...each, code: own };
  });
  return backwards.reverse();
}

export function withRowHelper(each: ElixirCall): ElixirCall {
  const isLive = walk(each.code).includes("view");
  const find = (args: string[]) =>
    isLive ? call("row", "view", ...args) : call("row_in", "conn.resp_body", ...args);
  return { ...each, code: each.code && withRowCalls(each.code, find) };
}
