import { isGet, type RequestMessage } from "../../../analysis/messages/messages.ts";
import type { ViewContext } from "../live-view/context.ts";
import { sendFromView } from "../live-view/events.ts";
import { postFromView, uploadsTo } from "../live-view/posts.ts";
import {
  bodyExpr,
  type CodeContext,
  type MessageCalls,
  pathExpr,
  requestStage,
  statusArgs,
} from "../params.ts";
import {
  applied,
  type Call,
  call,
  type Expr,
  lambda,
  match,
  pipe,
  string,
} from "../syntax/nodes.ts";

/** Calls that bypass PhoenixTest's own. */
export interface Fallback extends MessageCalls {
  /** Set if the calls rebuild the session, which loses the typed values. */
  restarts?: boolean;
}

const unwrap = (stages: Call[]) => call("unwrap", lambda("view", pipe("view", ...stages)));

/** Uses LiveViewTest for an event, a patch, an upload, or a form that a live page posts. */
export function liveViewFallback(where: ViewContext): Fallback | undefined {
  const { test, message } = where;
  const on = (view: string) => ({ ...where, html: () => call("render", view) });
  const posting = postFromView(on("session.view"), "session.view", "session.conn");
  if (!posting && message.kind === "request") return undefined;
  test.imports.add("Phoenix.LiveViewTest");
  if (posting) {
    const calls = [thenVisit(posting.statements, posting.request)];
    return { calls, count: posting.count, restarts: true };
  }
  const uploads = uploadsTo(where);
  const sending = sendFromView(on("view"));
  return sending && { calls: [...uploads, sending.calls].map(unwrap), count: sending.count };
}

/** Code for the HTML of the session's page. */
export function sessionHtml(live: boolean): Expr {
  return live ? call("Phoenix.LiveViewTest.render", "session.view") : "session.conn.resp_body";
}

/** Sends the request directly. `stays` is set if the browser stayed on its page. */
export function directRequest(
  where: CodeContext,
  message: RequestMessage,
  live: boolean,
  stays: boolean,
): Fallback {
  let readsPage = false;
  const html = () => {
    readsPage = true;
    return sessionHtml(live);
  };
  const context = { ...where, html };
  if (stays) {
    const path = pathExpr(message.url, context);
    const sent = call("send_request", string(message.method), path, bodyExpr(message, context));
    const code = readsPage ? call("then", lambda("session", applied("session", sent))) : sent;
    return { calls: [code], count: 1 };
  }
  if (isGet(message))
    return { calls: [call("visit", pathExpr(message.url, context))], count: 1, restarts: true };
  if (live) {
    const sent = match("conn", applied("session.conn", requestStage(message, context)));
    return { calls: [thenVisit([sent], message)], count: 1, restarts: true };
  }
  const sent = applied("conn", requestStage(message, { ...context, html: () => "conn.resp_body" }));
  // A response that is not a redirect keeps the session and its typed values.
  const restarts = !!message.recorded?.redirects.length;
  return { calls: [call("unwrap", lambda("conn", sent))], count: 1, restarts };
}

/** Continues the session from the response that `statements` leave in `conn`. */
function thenVisit(statements: Expr[], { recorded }: RequestMessage): Call {
  const [redirect] = recorded?.redirects ?? [];
  const next = redirect
    ? call("visit", "conn", call("redirected_to", "conn", ...statusArgs(redirect)))
    : call("PhoenixTest.Static.build", "conn");
  return call("then", lambda("session", ...statements, next));
}
