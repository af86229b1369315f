import {
  firstLoadOf,
  lastLoadOf,
  lateNavigationOf,
  navigationsOf,
  wasNavigatedByServer,
} from "../../../analysis/messages/effects.ts";
import {
  anyLeavesPage,
  isFetch,
  isGet,
  type RequestMessage,
} from "../../../analysis/messages/messages.ts";
import type { Outcome } from "../../../analysis/outcomes/outcome.ts";
import { flashesIn } from "../../../analysis/pages/content.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import { type AnalyzedGesture, type AnalyzedStep, landsLive } from "../../../analysis/steps.ts";
import { viewText } from "../../../libraries/live-view-test.ts";
import { assertionFor } from "../../../plan/assertions/text-assertion.ts";
import type { Assertion } from "../../../plan/target.ts";
import { fitsRegex } from "../../elixir/assertions.ts";
import type { ElixirCall } from "../../elixir/body.ts";
import { elixirExporter } from "../../elixir/exporter.ts";
import {
  connAssertion,
  countAssertion,
  fileNameAssertion,
  STATUS_IS_OK,
  selectorAssertion,
} from "../../elixir/http/assertions.ts";
import {
  AWAITED_REDIRECT,
  navigationWait,
  type ViewContext,
} from "../../elixir/live-view/context.ts";
import { sendFromView } from "../../elixir/live-view/events.ts";
import { postFromView, uploadsTo } from "../../elixir/live-view/posts.ts";
import { isSupersededChange } from "../../elixir/live-view/validation.ts";
import {
  pathExpr,
  type Redirects,
  redirectCall,
  requestStage,
  type SendContext,
} from "../../elixir/params.ts";
import { assertion, type Call, call, type Expr, match, pipe } from "../../elixir/syntax/nodes.ts";
import { ElixirTarget } from "../../elixir/target.ts";
import { hasElement, hasLink } from "./assertions.ts";
import { guessedStages } from "./guess.ts";
import {
  inParagraphs,
  MOUNTED,
  withRowHelper,
  withSharedForms,
  withUnreadViews,
} from "./layout.ts";

export const liveViewTest = elixirExporter({
  name: "live-view-test",
  label: "LiveViewTest",
  install: `# mix.exs (a generated app has both)
{:phoenix_live_view, "~> 1.1"},
{:lazy_html, ">= 0.1.0", only: :test}`,
  liveView: true,
  package: "phoenix_live_view",
  engine: (_options, { lazyViews }) => (lazyViews ? "lazy-html" : "floki"),
  create: (test) => new LiveViewTarget(test),
});

/** Writes statements on `view` for live pages, and on `conn` for the static pages between them. */
class LiveViewTarget extends ElixirTarget {
  readonly textOf = viewText(this.test.features);
  override readonly helpers = {
    row: "defp row(view, selector, text), do: row_in(render(view), selector, text)",
  };
  override withRowHelper = withRowHelper;
  /** Whether `conn` holds the page's response, and not that of a script's request or a download. */
  #holdsPage = false;

  #add(code: Expr | undefined, steps?: number[]): void {
    if (code) this.calls.push({ code, steps });
  }

  /** There is no pipeline to end. */
  protected override reading(code: Expr): Expr {
    return code;
  }

  #mount(value: Expr, steps?: number[]): void {
    this.#add(match(MOUNTED, value), steps);
    this.live = true;
    this.test.imports.add("Phoenix.LiveViewTest");
  }

  protected send(context: SendContext): number {
    const { step, message, page } = context;
    const isFromView = page?.live && this.live && !isFetch(message);
    const count = isFromView ? this.#fromView({ ...context, page }) : 0;
    if (count > 0) return count;
    if (message.kind === "request") this.#request(message, context);
    else if (message.kind === "patch") this.visit(step, pathExpr(message.url, context));
    else this.planContext.report(step, { kind: "embedded-live-view" });
    return 1;
  }

  #fromView(context: ViewContext): number {
    const { step, message, messages } = context;
    const { planContext } = this;
    if (isSupersededChange(step, planContext.analysis)) return 1;
    // `render_click` on a plain link would stop the view, but a download or a 204 must not.
    if (message.kind === "request" && message.recorded && !message.leavesPage && !step.form) {
      this.#add(hasLink(context));
      return 0;
    }
    for (const stages of uploadsTo(context)) this.#add(pipe("view", ...stages));

    const posting = postFromView(context, "view", "conn");
    if (posting) {
      const steps = planContext.markSent(step, posting.request);
      for (const code of posting.statements) this.#add(code, steps);
      this.#receive(step, posting.request);
      return posting.count;
    }
    const sending = sendFromView(context);
    if (!sending) return 0;
    const steps = planContext.markSent(step, message);
    if (anyLeavesPage(messages.slice(0, sending.count))) this.#follow(step, steps, sending.calls);
    else this.#add(pipe("view", ...sending.calls), steps);
    return sending.count;
  }

  #follow(step: AnalyzedStep, steps: number[], stages: Call[]): void {
    const moves = navigationsOf(step);
    const followed = pipe("view", ...stages, call("follow_redirect", "conn"));
    const isDirect = moves.length <= 1 && !firstLoadOf(step)?.redirects.length;
    if (moves[0]?.kind !== "navigate") this.#add(match("{:ok, conn}", followed), steps);
    else if (isDirect && landsLive(step)) {
      this.#mount(followed, steps);
      return;
    } else if (step.after && flashesIn(step.after.root).length === 0) {
      // `follow_redirect` would expect the very next page to be a LiveView.
      this.#add(match("{:error, {:live_redirect, %{to: path}}}", pipe("view", ...stages)), steps);
      this.#add(match("conn", call("get", "conn", "path")), steps);
    } else {
      // Follow it as a plain redirect, which keeps its flash.
      this.#add(match("{:error, {:live_redirect, redirect}}", pipe("view", ...stages)), steps);
      const redirect = "{:error, {:redirect, redirect}}";
      this.#add(match("{:ok, conn}", `follow_redirect(${redirect}, conn)`), steps);
    }
    this.#arrive(step, isDirect ? [] : "unknown");
  }

  #request(message: RequestMessage, context: SendContext): void {
    const { step } = context;
    const steps = this.planContext.markSent(step, message);
    if (isGet(message) && message.leavesPage) {
      this.visit(step, pathExpr(message.url, context), steps);
      return;
    }
    this.#add(match("conn", pipe("conn", requestStage(message, context))), steps);
    this.#receive(step, message);
  }

  /** Handles the response in `conn`: another page, a file, or the response to a script. */
  #receive(step: AnalyzedStep, { leavesPage, recorded }: RequestMessage): void {
    this.#holdsPage = false;
    if (leavesPage) this.#arrive(step, recorded?.redirects);
    else if (recorded?.download) this.#followRedirects(recorded.redirects);
    else this.#add(STATUS_IS_OK);
  }

  #followRedirects(redirects: Redirects): void {
    const following = redirectCall(redirects);
    if (following) this.#add(match("conn", pipe("conn", following)));
  }

  protected visit(step: AnalyzedStep, path: Expr, steps?: number[]): void {
    const redirects = wasNavigatedByServer(step) ? "unknown" : (firstLoadOf(step)?.redirects ?? []);
    if (landsLive(step) && redirects.length === 0 && !step.effect.newTab) {
      this.#mount(call("live", "conn", path), steps);
      return;
    }
    this.#add(match("conn", call("get", "conn", path)), steps);
    this.#arrive(step, redirects);
  }

  /** Takes `conn` through its redirects, and connects if it ends on a LiveView. */
  #arrive(step: AnalyzedStep, redirects: Redirects = [], live = landsLive(step)): void {
    this.#followRedirects(redirects);
    this.live = false;
    this.#holdsPage = true;
    if (live) this.#mount(call("live", "conn"));
  }

  protected override awaitNavigation(step: AnalyzedStep): void {
    this.#add(navigationWait(step));
    if (lateNavigationOf(step)?.kind === "patch") return;
    const followed = call("follow_redirect", AWAITED_REDIRECT, "conn");
    this.#add(match("{:ok, conn}", followed));
    this.#arrive(step, lastLoadOf(step)?.redirects, step.after?.live ?? false);
  }

  protected override guess(step: AnalyzedGesture): void {
    const stages = guessedStages(step, this.test);
    if (stages && !this.live) this.#mount(call("live", "conn"));
    if (stages) this.#add(pipe("view", ...stages));
  }

  protected override download(step: AnalyzedStep, name: string): void {
    this.#add(assertion("assert", call("response", "conn", "200")));
    this.#add(fileNameAssertion(step, name));
  }

  protected pageCode(live: boolean) {
    return live
      ? { html: call("render", "view") }
      : { html: "conn.resp_body", path: "conn.request_path" };
  }

  readsPage(page: TestPage): boolean {
    return page.live;
  }

  assert(outcome: Outcome, step: AnalyzedStep): ElixirCall[] | undefined {
    if (!this.live) {
      const code =
        this.#holdsPage && (selectorAssertion(outcome) ?? connAssertion(outcome, step, this.test));
      return code ? [{ code }] : undefined;
    }
    if (outcome.kind === "path") return undefined;
    const expected = assertionFor(outcome, this.textOf, fitsRegex(outcome.text));
    return expected && this.check(expected).calls;
  }

  check(expected: Assertion) {
    const { html } = this.pageCode(this.live);
    const code =
      this.live && !expected.count
        ? hasElement(expected, this.test.features)
        : countAssertion(html, expected);
    return { calls: [{ code }] };
  }

  override arrange(calls: ElixirCall[]): ElixirCall[] {
    return withUnreadViews(inParagraphs(withSharedForms(calls)));
  }
}
