import type { RequestMessage } from "../../../analysis/messages/messages.ts";
import type { Outcome } from "../../../analysis/outcomes/outcome.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import type { AnalyzedGesture } from "../../../analysis/steps.ts";
import { asSelector, flokiAssertion } from "../../../libraries/floki/assertions.ts";
import { flokiResponse } from "../../../libraries/floki/tree.ts";
import type { Assertion } from "../../../plan/target.ts";
import type { Request } from "../../../recording/format.ts";
import type { ElixirCall } from "../../elixir/body.ts";
import { elixirExporter } from "../../elixir/exporter.ts";
import { sourceOf, statusOf } from "../../elixir/http/assertions.ts";
import type { RequestContext } from "../../elixir/http/requests.ts";
import { HttpTarget, type RequestCalls } from "../../elixir/http/target.ts";
import { bodyExpr, type CodeContext, pathExpr } from "../../elixir/params.ts";
import {
  assertion,
  type Call,
  call,
  type Expr,
  lambda,
  operator,
  pipe,
  string,
} from "../../elixir/syntax/nodes.ts";
import { click, submit } from "./calls.ts";
import { DRIVER_HELPERS } from "./helpers.ts";

export const htmlDriver = elixirExporter({
  name: "html-driver",
  label: "PhoenixHtmldriver",
  install: `# mix.exs (the library asks for Floki 0.36, and works with newer ones)
{:phoenix_htmldriver, "~> 0.10", only: :test},
{:floki, ">= 0.36.0", only: :test, override: true}`,
  engine: () => "floki",
  create: (test) => new DriverTarget(test),
});

/** One pipeline over the driver's session, which follows every redirect itself. */
class DriverTarget extends HttpTarget {
  override readonly subject = "session";
  override readonly helpers = DRIVER_HELPERS;
  #started = false;

  /** Elixir warns of an alias that is not used. */
  override directives(names: Set<string>): string[] {
    const modules = [...names].flatMap((name) => /^(Link|Form|Assertions)\./.exec(name)?.[1] ?? []);
    return ["use PhoenixHtmldriver", ...modules.map((name) => `alias PhoenixHtmldriver.${name}`)];
  }

  protected override fromPage(context: RequestContext): RequestCalls | undefined {
    const calls = click(context) ?? submit(context);
    return calls && sending(context.message, calls);
  }

  protected override open(path: Expr): RequestCalls {
    const logsIn = !this.#started && this.test.analysis.user;
    this.#started = true;
    return { calls: [call(logsIn ? "visit_logged_in" : "visit", path)], follows: true };
  }

  protected override request(message: RequestMessage, context: CodeContext): RequestCalls {
    const { method, url } = message;
    const path = pathExpr(url, context);
    if (method === "GET") return sending(message, [call("visit", path)]);
    const verb = /^[A-Z]+$/.test(method) ? `:${method.toLowerCase()}` : string(method);
    return sending(message, [call("send_request", verb, path, bodyExpr(message, context))]);
  }

  protected override pageCode() {
    return { html: "session.response.resp_body", path: "session.path" };
  }

  override readsPage(page: TestPage): boolean {
    return !page.live;
  }

  protected override assertStatus(recorded?: Request): ElixirCall {
    const hasStatus = operator("session.response.status", "==", statusOf(recorded));
    return { code: assertion("assert", hasStatus) };
  }

  protected override assertOutcome(outcome: Outcome) {
    if (outcome.kind === "path") {
      const isThere = operator("session.path", "==", this.test.path(outcome.path));
      return outcome.path.includes("*") ? undefined : { code: assertion("assert", isThere) };
    }
    const source = outcome.kind === "appeared" && sourceOf(outcome);
    if (source) return { stage: call("Assertions.assert_text", string(source)) };
    const page = flokiResponse(outcome.page);
    const expected = page && flokiAssertion(outcome, page);
    return expected && assertSelector(expected, page, flokiResponse(outcome.failsOn));
  }

  protected override assertCheck(expected: Assertion, page?: TestPage) {
    return (
      (page && !expected.count && assertSelector(expected, page)) || super.assertCheck(expected)
    );
  }

  protected override guess({ type, target, selector }: AnalyzedGesture): void {
    const name =
      type === "click" && target.tag === "a" && (selector ?? (target.name || target.selectors[0]));
    if (name) this.pipe([call("Link.new", string(name)), call("Link.click")]);
  }
}

/** A script's response or a file has no CSRF token, so the session stays on its page. */
function sending({ leavesPage }: RequestMessage, calls: Call[]): RequestCalls {
  if (leavesPage) return { calls, follows: true };
  return { calls: [call("stay_after", lambda("session", pipe("session", ...calls)))], stays: true };
}

function assertSelector(expected: Assertion, page: TestPage, before?: TestPage) {
  const selector = asSelector(expected, page, before);
  const name = expected.count === 0 ? "Assertions.refute_selector" : "Assertions.assert_selector";
  return selector ? { stage: call(name, string(selector)) } : undefined;
}
