// How the finished test reads.

import type { ElixirCall } from "../../elixir/body.ts";
import { withRowCalls } from "../../elixir/rows.ts";
import { call, is, walk } from "../../elixir/syntax/nodes.ts";

export const MOUNTED = "{:ok, view, _html}";

/** Starts a paragraph after each run of assertions. */
export function inParagraphs(calls: ElixirCall[]): ElixirCall[] {
  return calls.map((each, index) => ({
    ...each,
    spaced: is(calls[index - 1]?.code, "assert") && !is(each.code, "assert"),
  }));
}

/** Names a view that nothing reads `_view`, as Elixir asks. */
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
