import { firstLoadOf } from "../../../analysis/messages/effects.ts";
import { isFetch, isGet, type RequestMessage } from "../../../analysis/messages/messages.ts";
import type { Outcome } from "../../../analysis/outcomes/outcome.ts";
import { plainText } from "../../../analysis/pages/content.ts";
import { selectWithText } from "../../../analysis/pages/select.ts";
import { type TestPage, usesFloki } from "../../../analysis/pages/test-page.ts";
import { type AnalyzedStep, fieldName } from "../../../analysis/steps.ts";
import { childElements } from "../../../html/tree.ts";
import { flokiMatches } from "../../../libraries/floki/assertions.ts";
import { flokiResponse } from "../../../libraries/floki/tree.ts";
import { isMetBy } from "../../../plan/assertions/checks.ts";
import type { Assertion, CheckCalls } from "../../../plan/target.ts";
import type { Request } from "../../../recording/format.ts";
import type { ElixirCall } from "../body.ts";
import {
  type CodeContext,
  pathExpr,
  type Redirects,
  redirectCall,
  requestStage,
  type SendContext,
} from "../params.ts";
import { assertion, type Call, call, type Expr } from "../syntax/nodes.ts";
import { ElixirTarget } from "../target.ts";
import {
  connAssertion,
  countAssertion,
  STATUS_IS_OK,
  selectorAssertion,
  statusOf,
} from "./assertions.ts";
import { type RequestContext, targetInFlokiTree } from "./requests.ts";

/** The test's current response. */
export interface TestResponse {
  step: AnalyzedStep;
  /** Absent if the browser navigated without a request, as with a LiveView link. */
  recorded?: Request;
  /** The page, if this response is the one that the browser showed. */
  page?: TestPage;
  /** True for a page that the browser navigated to, false for a download or a script's request. */
  arrived: boolean;
  asserted?: boolean;
}

/** A library's calls for a request. */
export interface RequestCalls {
  calls: Call[];
  /** Set if the calls also follow redirects. */
  follows?: boolean;
  /** Set if the calls assert success and keep the previous response as the current one. */
  stays?: boolean;
}

/**
 * A target for a library that makes HTTP requests and cannot connect to a LiveView. It writes
 * ConnTest calls, which a subclass overrides where its library has an equivalent.
 */
export class HttpTarget extends ElixirTarget {
  readonly textOf = plainText;
  protected response?: TestResponse;

  /** The library's own way to make the request from the page, if that is proven to send the same. */
  protected fromPage(_context: RequestContext): RequestCalls | undefined {
    return undefined;
  }

  protected open(path: Expr, _redirects: Redirects): RequestCalls {
    return { calls: [call("get", path)] };
  }

  /** A direct request, which does not use the page. */
  protected request(message: RequestMessage, context: CodeContext): RequestCalls {
    return { calls: [requestStage(message, context)] };
  }

  protected follow(redirects: Redirects): Call[] {
    const code = redirectCall(redirects);
    if (code?.name === "get") this.reading(code);
    return code ? [code] : [];
  }

  protected pageCode(): { html: Expr; path: Expr } {
    return { html: "conn.resp_body", path: "conn.request_path" };
  }

  /** The fallback assertion for a response. */
  protected assertStatus(recorded?: Request): ElixirCall {
    if (recorded && recorded.status === undefined) return { code: STATUS_IS_OK };
    const isPage = !recorded?.download && recorded?.kind !== "fetch";
    const format = /html|json/.exec(recorded?.contentType ?? (isPage ? "html" : ""))?.[0];
    const reader = call(format ? `${format}_response` : "response", "conn", statusOf(recorded));
    return { code: assertion("assert", reader) };
  }

  protected assertOutcome(outcome: Outcome, step: AnalyzedStep): ElixirCall | undefined {
    const hasParser = this.test.options.project?.libraries.lazy_html;
    const bySelector = hasParser && !(step.after && usesFloki(step.after));
    const code =
      (bySelector && selectorAssertion(outcome)) || connAssertion(outcome, step, this.test);
    return code ? { code } : undefined;
  }

  /** `page` is Floki's tree of the current response, if the check is about that page. */
  protected assertCheck(expected: Assertion, _page?: TestPage): ElixirCall {
    return { code: countAssertion(this.pageCode().html, expected) };
  }

  protected send(context: SendContext): number {
    const { planContext } = this;
    const { step, message, page } = context;
    const edited = new Set(planContext.unsentEdits.map(fieldName));
    const steps = planContext.markSent(step, message);
    if (message.kind === "event") {
      const diagnostic = page?.live
        ? ({ kind: "no-live-view", event: message.event } as const)
        : ({ kind: "embedded-live-view" } as const);
      for (const index of steps) planContext.report({ index }, diagnostic);
      this.#assertResponse();
      this.calls.push({ steps });
      if (message.leavesPage) this.response = undefined;
      return 1;
    }

    const recorded = message.kind === "request" ? message.recorded : undefined;
    // A LiveView that redirects as it mounts does so over HTTP too.
    const redirectsOnMount = step.effect.events.some(
      (each) => each.kind !== "event" && each.by === "server",
    );
    const redirects = recorded?.redirects ?? (redirectsOnMount ? "unknown" : []);
    const parsed = this.#holdsPage(page) && page === step.page && flokiResponse(page);
    const own =
      parsed &&
      message.kind === "request" &&
      this.fromPage({
        ...context,
        ...targetInFlokiTree(step, parsed),
        message,
        page: parsed,
        edited,
      });
    if (!own) this.#assertResponse();
    const opens =
      message.kind === "patch" || (isGet(message) && !isFetch(message) && !recorded?.download);
    const calls =
      own ||
      (opens
        ? this.open(pathExpr(message.url, context), redirects)
        : this.request(message, context));
    const arrived = message.kind === "patch" || !!message.leavesPage;
    this.arrive(steps, calls, redirects, { step, recorded, arrived });
    return 1;
  }

  protected visit(step: AnalyzedStep, path: Expr): void {
    this.#assertResponse();
    this.load(step, (redirects) => this.open(path, redirects));
  }

  /** Writes the calls that load the page which a step led to. */
  protected load(step: AnalyzedStep, write: (redirects: Redirects) => RequestCalls): void {
    const recorded = firstLoadOf(step);
    const redirects = recorded?.redirects ?? "unknown";
    this.arrive([step.index], write(redirects), redirects, { step, recorded, arrived: true });
  }

  protected arrive(
    steps: number[],
    request: RequestCalls,
    redirects: Redirects,
    response: TestResponse,
  ): void {
    const { step, recorded, arrived } = response;
    this.pipe(request.calls, steps);
    if (request.stays) return;
    if (!request.follows) this.pipe(this.follow(redirects));
    const isShown = arrived && recorded?.kind === "document" && !step.effect.newTab;
    this.response = { ...response, page: isShown ? step.after : undefined };
  }

  #holdsPage(page: TestPage | undefined): boolean {
    return !!page?.document && this.response?.page?.document === page.document;
  }

  /** Asserts the last response's status, since a direct request would pass even if that failed. */
  #assertResponse(): void {
    if (!this.response || this.response.asserted) return;
    const { step, recorded } = this.response;
    this.calls.push({ ...this.assertStatus(recorded), steps: [step.index], incidental: true });
    this.response.asserted = true;
  }

  protected override download(): void {
    this.#assertResponse();
  }

  finish(): ElixirCall[] {
    this.#assertResponse();
    return this.takeCalls();
  }

  readsPage(_page: TestPage): boolean {
    return false;
  }

  assert(outcome: Outcome, step: AnalyzedStep): ElixirCall[] | undefined {
    const { response } = this;
    const isKnown = response?.arrived && (outcome.kind === "path" || this.#holdsPage(outcome.page));
    // What an event changed is not in the response.
    const isCurrent = response?.step.index === step.index && step.sent.at(-1)?.kind !== "event";
    const code = isKnown && isCurrent ? this.assertOutcome(outcome, step) : undefined;
    return code && [code];
  }

  onAssert({ kind }: Outcome): void {
    if (this.response && kind !== "path") this.response.asserted = true;
  }

  check(expected: Assertion, { after }: AnalyzedStep): CheckCalls<ElixirCall> {
    const page = this.#holdsPage(after) ? flokiResponse(after) : undefined;
    const calls = [this.assertCheck(expected, page)];
    const byFloki = !!after && usesFloki(after);
    const [html] = page?.document && !byFloki ? childElements(page.document) : [];
    const { selector, text = "" } = expected;
    const found = html
      ? selectWithText(html, selector, text, plainText)
      : page && flokiMatches(expected, page);
    if (isMetBy(expected, found)) return { calls };
    if (!page || after?.live) return { calls, diagnostic: { kind: "check-no-response" } };
    return { calls, diagnostic: byFloki ? { kind: "check-floki" } : undefined };
  }
}
