import { bodyExpr, pathExpr, requestCall, statusArgs, type Writing } from "../../elixir/params.ts";
import {
  applied,
  type Call,
  call,
  type Expr,
  lambda,
  match,
  pipe,
  string,
} from "../../elixir/syntax.ts";
import { isGet, type Message, type RequestMessage } from "../../evidence/messages.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { sendFromView } from "../live-view-test/events.ts";
import { postFromView, uploadsTo } from "../live-view-test/posts.ts";

/** Calls that go round PhoenixTest's own, and how many of the recorded messages they send. */
export interface Hatch {
  calls: Call[];
  count: number;
  /** The session is built anew, and so forgets what was typed. */
  restarts?: boolean;
}

type Where = Omit<Writing, "html">;

const unwrap = (stages: Call[]) => call("unwrap", lambda("view", pipe("view", ...stages)));

/** Through LiveViewTest: an event, a patch, an upload, or a form that a live page posts. */
export function throughView(where: Where, messages: Message[], page: TestPage): Hatch | undefined {
  const { script, scene } = where;
  const [message] = messages as [Message];
  const occasion = { ...where, page, messages, html: () => call("render", "view") };
  const posting = postFromView(
    { ...occasion, html: () => call("render", "session.view") },
    "session.view",
    "session.conn",
  );
  if (!posting && message.kind === "request") return undefined;
  script.imports.add("Phoenix.LiveViewTest");
  if (posting) {
    const calls = [thenVisit(posting.statements, posting.request)];
    return { calls, count: posting.count, restarts: true };
  }
  const uploads = (script.unsent.includes(scene) && uploadsTo(occasion)) || [];
  const sending = sendFromView(occasion);
  return sending && { calls: [...uploads, sending.stages].map(unwrap), count: sending.count };
}

/** Code for the HTML of the session's page. */
export function sessionHtml(live: boolean): Expr {
  return live ? call("Phoenix.LiveViewTest.render", "session.view") : "session.conn.resp_body";
}

/** For an event that has no view to go to. */
export function unreachable({ script, scene }: Where): Hatch {
  script.verdicts.warn(
    scene,
    "This event went to a LiveView that the test cannot connect to. Test that view with live_isolated/3.",
  );
  return { calls: [], count: 1 };
}

/** The request itself. `stays` is for one that leaves the browser on its page. */
export function directly(
  where: Where,
  message: RequestMessage,
  live: boolean,
  stays: boolean,
): Hatch {
  const { script } = where;
  let readsPage = false;
  const html = () => {
    readsPage = true;
    return sessionHtml(live);
  };
  const writing = { ...where, html };
  if (stays) {
    const args = [
      string(message.method),
      pathExpr(message.url, writing),
      bodyExpr(message, writing),
    ];
    const sent = script.helper("send_request", ...args);
    const code = readsPage ? call("then", lambda("session", applied("session", sent))) : sent;
    return { calls: [code], count: 1 };
  }
  if (isGet(message))
    return { calls: [call("visit", pathExpr(message.url, writing))], count: 1, restarts: true };
  if (live) {
    const sent = match("conn", requestCall("session.conn", message, writing));
    return { calls: [thenVisit([sent], message)], count: 1, restarts: true };
  }
  const sent = requestCall("conn", message, { ...writing, html: () => "conn.resp_body" });
  // An answer that is not a redirect keeps the session, and what was typed into it.
  return {
    calls: [call("unwrap", lambda("conn", sent))],
    count: 1,
    restarts: !!message.recorded?.redirects.length,
  };
}

/** Carries on from the answer that `statements` leave in `conn`. */
function thenVisit(statements: Expr[], { recorded }: RequestMessage): Call {
  const [redirect] = recorded?.redirects ?? [];
  const next = redirect
    ? call("visit", "conn", call("redirected_to", "conn", ...statusArgs(redirect)))
    : call("PhoenixTest.Static.build", "conn");
  return call("then", lambda("session", ...statements, next));
}
