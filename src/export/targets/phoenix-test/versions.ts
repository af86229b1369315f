// What the calls look like in older releases of PhoenixTest.

import { navigationsOf } from "../../../analysis/messages/effects.ts";
import type { PageOptions } from "../../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { Features } from "../../../libraries/versions.ts";
import type { ElixirCall } from "../../elixir/body.ts";
import { rowInLiteral, withRowCalls } from "../../elixir/rows.ts";
import {
  applied,
  type Call,
  call,
  type Expr,
  is,
  keyword,
  lambda,
  rewritten,
  walk,
} from "../../elixir/syntax/nodes.ts";

/** PhoenixTest reads pages itself, and leaves a LiveView's events to LiveViewTest. */
export function engineFor({ lazySessions, lazyViews }: Features): PageOptions["engine"] {
  if (lazySessions !== lazyViews) return "both";
  return lazyViews ? "lazy-html" : "floki";
}

/** Whether the library's own calls can follow the step's redirects and navigation. */
export function canFollow(step: AnalyzedStep, features: Features): boolean {
  const redirects = step.effect.requests.flatMap((each) => each.redirects);
  if (!features.followsAnyRedirect && redirects.some(({ status }) => status !== 302)) return false;
  const [move] = navigationsOf(step);
  if (move?.kind === "redirect") return features.keepsRedirectFlash || move.by !== "server";
  return move?.kind !== "navigate" || features.navigatesToStatic || !!step.after?.live;
}

const then = (...body: Expr[]) => call("then", lambda("session", ...body));

/** Rewrites the test's calls for the project's release. */
export function forVersion(calls: ElixirCall[], features: Features): ElixirCall[] {
  if (features.reloadPage) return calls;
  const first = calls.find(({ stage }) => stage);
  return calls.map((each) => {
    const stage = each.stage && stageForVersion(each.stage, features, each === first);
    return { ...each, stage };
  });
}

function stageForVersion(stage: Call, features: Features, isFirst: boolean): Call {
  const { name, args } = stage;
  if (name === "reload_page")
    return then(
      call("visit", features.visitsFromSession ? "session" : "session.conn", CURRENT_PATH),
    );
  if (name === "visit" && !isFirst && !features.visitsFromSession)
    return then(applied("session.conn", stage));
  if (name === "select" && !features.selectsByLabel) {
    const at = args.findIndex((arg) => is(arg, "pair"));
    const [label, option] = [args[at - 1], args[at]] as [Expr, { value: Expr }];
    return call(name, ...args.toSpliced(at - 1, 2, option.value, keyword("from", label)));
  }
  return stage;
}

const CURRENT_PATH = "session.current_path";

export const PHOENIX_TEST_HELPERS = {
  row: `defp row(session, selector, text) do
  html =
    case Map.from_struct(session) do
      %{view: view} -> Phoenix.LiveViewTest.render(view)
      %{conn: conn} -> conn.resp_body
    end

  row_in(html, selector, text)
end`,

  within_row: `defp within_row(session, selector, text, fun) do
  within(session, row(session, selector, text), fun)
end`,

  assert_attachment: `defp assert_attachment(session, name) do
  assert [disposition] = get_resp_header(session.conn, "content-disposition")
  assert URI.decode(disposition) =~ name
  session
end`,
};

/** Rewrites the call to use `within_row`, or else `row`, for rows that no selector can match. */
export function withSessionRows(code: Expr): Expr {
  const fromView = (args: string[]) => call("row_in", call("render", "view"), ...args);
  const fromSession = (args: string[]) => call("row", "session", ...args);
  const viewed = rewritten(code, (each) =>
    each.name === "unwrap" && walk(each).includes("view") ? withRowCalls(each, fromView) : each,
  );
  const scoped = rewritten(viewed, (each) => {
    const row = each.name === "within" ? rowInLiteral(each.args[0]) : undefined;
    return row?.rest === "" ? call("within_row", ...row.args, ...each.args.slice(1)) : each;
  });
  return withRowCalls(scoped, fromSession);
}

/** A stage that reads `session` in its own arguments needs a function around it. */
export function stageWithRows(stage: Call): Call {
  const own = withSessionRows(stage) as Call;
  const readsSession = walk(own.args[0]).includes("session") && own.name === stage.name;
  return readsSession && !is(own.args[0], "lambda") ? then(applied("session", own)) : own;
}
