import {
  firstLoadOf,
  lastLoadOf,
  lateMoveOf,
  movesOf,
  wasMovedByServer,
} from "../../../analysis/messages/effects.ts";
import {
  anyLeaves,
  isFetch,
  isGet,
  type Message,
  type RequestMessage,
} from "../../../analysis/messages/messages.ts";
import type { Outcome } from "../../../analysis/outcomes/outcome.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import { type AnalyzedGesture, type AnalyzedStep, landsLive } from "../../../analysis/steps.ts";
import { viewText } from "../../../libraries/live-view-test.ts";
import type { Features } from "../../../libraries/versions.ts";
import { uniqueLocator } from "../../../locators/index.ts";
import { closest } from "../../../page/page.ts";
import { assertionFor } from "../../../plan/assertions/spelling.ts";
import type { Assertion } from "../../../plan/target.ts";
import { fitsRegex, textFilter } from "../../elixir/assertions.ts";
import { type ElixirCall, statement } from "../../elixir/body.ts";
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
  awaitingMove,
  type ViewContext,
} from "../../elixir/live-view/context.ts";
import { sendFromView } from "../../elixir/live-view/events.ts";
import { postFromView, uploadsTo } from "../../elixir/live-view/posts.ts";
import { nextChangeSaysAll } from "../../elixir/live-view/validation.ts";
import {
  type CodeContext,
  pathExpr,
  type Redirects,
  redirectCall,
  requestCall,
} from "../../elixir/params.ts";
import { withRowCalls } from "../../elixir/rows.ts";
import { numberLiteral } from "../../elixir/syntax/literal.ts";
import {
  assertion,
  type Call,
  call,
  type Expr,
  lambda,
  match,
  pipe,
  string,
  walk,
} from "../../elixir/syntax/nodes.ts";
import { ElixirTarget } from "../../elixir/target.ts";
import { guessedStages } from "./guess.ts";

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

const MOUNTED = "{:ok, view, _html}";

/** Statements over `view` on live pages, and over `conn` on the static pages between them. */
class LiveViewTarget extends ElixirTarget {
  readonly textOf = viewText(this.test.features);
  override readonly helpers = {
    row: "defp row(view, selector, text), do: row_in(render(view), selector, text)",
  };
  #live = false;
  /** Whether `conn` is the response that the page came in, and not one to a script or a download. */
  #holdsPage = false;

  #add(steps: number[], code: Expr): void {
    this.calls.push({ code, steps });
  }

  #mount(steps: number[], value: Expr): void {
    this.#add(steps, match(MOUNTED, value));
    this.#live = true;
    this.test.imports.add("Phoenix.LiveViewTest");
  }

  protected send(step: AnalyzedStep, messages: Message[], page?: TestPage): number {
    const [message] = messages as [Message];
    const context = { test: this.test, step, html: () => this.pageCode({ live: this.#live }).html };
    const isFromView = page?.live && this.#live && !isFetch(message);
    const count = isFromView ? this.#fromView({ ...context, page, messages }) : 0;
    if (count > 0) return count;
    if (message.kind === "request") this.#request(message, context);
    else if (message.kind === "patch") this.visit(step, pathExpr(message.url, context));
    else this.plan.report(step, { kind: "embedded-live-view" });
    return 1;
  }

  #fromView(context: ViewContext): number {
    const { step, messages } = context;
    const { plan } = this;
    if (nextChangeSaysAll(step, plan.analysis)) return 1;
    if (keepsPage(messages[0]) && !step.form) return this.#checkLink(context);
    const uploads = plan.unsentEdits.includes(step) ? uploadsTo(context) : undefined;
    for (const stages of uploads ?? []) this.#add([step.index], pipe("view", ...stages));

    const posting = postFromView(context, "view", "conn");
    if (posting) {
      const steps = plan.markSent(step, posting.request);
      for (const code of posting.statements) this.#add(steps, code);
      this.#receive(step, posting.request);
      return posting.count;
    }
    const sending = sendFromView(context);
    if (!sending) return 0;
    const steps = plan.markSent(step, messages[0] as Message);
    if (anyLeaves(messages.slice(0, sending.count))) this.#follow(step, steps, sending.stages);
    else this.#add(steps, pipe("view", ...sending.stages));
    return sending.count;
  }

  /** `render_click` on a plain link ends the view, which a download leaves running. Sends nothing. */
  #checkLink({ step, page }: ViewContext): 0 {
    const link = step.element && closest(step.element, ({ name }) => name === "a");
    const found = link && uniqueLocator(link, page, this.plan.analysis);
    if (found && !found.fragile)
      this.#add(
        [step.index],
        hasElement({ selector: found.selector, text: "" }, this.test.features),
      );
    return 0;
  }

  #follow(step: AnalyzedStep, steps: number[], stages: Call[]): void {
    const moves = movesOf(step);
    const followed = pipe("view", ...stages, call("follow_redirect", "conn"));
    const isDirect = moves.length <= 1 && !firstLoadOf(step)?.redirects.length;
    if (moves[0]?.kind !== "navigate") this.#add(steps, match("{:ok, conn}", followed));
    else if (isDirect && landsLive(step)) {
      this.#mount(steps, followed);
      return;
    } else {
      // `follow_redirect` would expect the very next page to be a LiveView.
      this.#add(steps, match("{:error, {:live_redirect, redirect}}", pipe("view", ...stages)));
      this.#add(
        steps,
        match("{:ok, conn}", "follow_redirect({:error, {:redirect, redirect}}, conn)"),
      );
    }
    this.#arrive(step, isDirect ? [] : "unknown");
  }

  #request(message: RequestMessage, context: CodeContext): void {
    const { step } = context;
    const steps = this.plan.markSent(step, message);
    if (isGet(message) && message.leaves) {
      this.visit(step, pathExpr(message.url, context), steps);
      return;
    }
    this.#add(steps, match("conn", requestCall("conn", message, context)));
    this.#receive(step, message);
  }

  /** Deals with the response in `conn`: another page, a file, or the answer to a script. */
  #receive(step: AnalyzedStep, { leaves, recorded }: RequestMessage): void {
    this.#holdsPage = false;
    if (leaves) this.#arrive(step, recorded?.redirects);
    else if (recorded?.download) this.#followRedirects(step, recorded.redirects);
    else this.#add([step.index], STATUS_IS_OK);
  }

  #followRedirects(step: AnalyzedStep, redirects: Redirects): void {
    const following = redirectCall(redirects);
    if (following) this.#add([step.index], match("conn", pipe("conn", following)));
  }

  protected visit(step: AnalyzedStep, path: Expr, steps = [step.index]): void {
    const redirects = wasMovedByServer(step) ? "unknown" : (firstLoadOf(step)?.redirects ?? []);
    if (landsLive(step) && redirects.length === 0 && !step.effect.newTab) {
      this.#mount(steps, call("live", "conn", path));
      return;
    }
    this.#add(steps, match("conn", call("get", "conn", path)));
    this.#arrive(step, redirects);
  }

  /** Takes `conn` through its redirects, and connects if it ends on a LiveView. */
  #arrive(step: AnalyzedStep, redirects: Redirects = [], live = landsLive(step)): void {
    this.#followRedirects(step, redirects);
    this.#live = false;
    this.#holdsPage = true;
    if (live) this.#mount([step.index], call("live", "conn"));
  }

  protected override awaitMove(step: AnalyzedStep): void {
    this.#add([step.index], awaitingMove(step));
    if (lateMoveOf(step)?.kind === "patch") return;
    this.#add(
      [step.index],
      match("{:ok, conn}", call("follow_redirect", AWAITED_REDIRECT, "conn")),
    );
    this.#arrive(step, lastLoadOf(step)?.redirects, step.after?.live ?? false);
  }

  protected override guess(step: AnalyzedGesture): void {
    const stages = guessedStages(step, this.test);
    if (stages && !this.#live) this.#mount([step.index], call("live", "conn"));
    if (stages) this.#add([step.index], pipe("view", ...stages));
  }

  protected override download(step: AnalyzedStep, name: string): void {
    this.#add([step.index], assertion("assert", call("response", "conn", "200")));
    const named = fileNameAssertion(step, name);
    if (named) this.#add([step.index], named);
  }

  protected pageCode({ live }: { live: boolean }) {
    return live
      ? { html: call("render", "view") }
      : { html: "conn.resp_body", path: "conn.request_path" };
  }

  readsPage(page: TestPage): boolean {
    return page.live;
  }

  assert(outcome: Outcome, step: AnalyzedStep): ElixirCall[] | undefined {
    if (!this.#live) {
      const code =
        this.#holdsPage && (selectorAssertion(outcome) ?? connAssertion(outcome, step, this.test));
      return code ? [statement(step, code)] : undefined;
    }
    if (outcome.kind === "path") return undefined;
    const expected = assertionFor(outcome, this.textOf, fitsRegex(outcome.text));
    return expected && this.check(expected, step).calls;
  }

  check(expected: Assertion, step: AnalyzedStep) {
    const { html } = this.pageCode({ live: this.#live });
    const code =
      this.#live && !expected.count
        ? hasElement(expected, this.test.features)
        : countAssertion(html, expected);
    return { calls: [statement(step, code)] };
  }

  override withRowHelper(each: ElixirCall): ElixirCall {
    const isLive = [...walk(each.code)].includes("view");
    const find = (args: string[]) =>
      isLive ? call("row", "view", ...args) : call("row_in", "conn.resp_body", ...args);
    return { ...each, code: each.code && withRowCalls(each.code, find) };
  }

  /** Starts a paragraph after each run of assertions, and names an unread view `_view`, as Elixir asks. */
  override arrange(calls: ElixirCall[]): ElixirCall[] {
    const isAssertion = (code?: Expr) => typeof code === "object" && code.kind === "assert";
    let isRead = false;
    const backwards = calls
      .map((each, index) => ({
        ...each,
        spaced: isAssertion(calls[index - 1]?.code) && !isAssertion(each.code),
      }))
      .reverse();
    for (const each of backwards) {
      const { code } = each;
      const mounts = typeof code === "object" && code.kind === "match" && code.pattern === MOUNTED;
      if (mounts && !isRead) each.code = { ...code, pattern: "{:ok, _view, _html}" };
      isRead = (isRead && !mounts) || [...walk(code)].includes("view");
    }
    return backwards.reverse();
  }
}

/** A load that gave a file or no content. */
function keepsPage(message?: Message): boolean {
  return message?.kind === "request" && message.recorded?.kind === "document" && !message.leaves;
}

function hasElement(expected: Assertion, { lazyViews }: Features): Expr {
  const { selector, text, count, timeout } = expected;
  const filter = text ? [textFilter(expected, lazyViews)] : [];
  const found = call("has_element?", "view", string(selector), ...filter);
  const awaited =
    timeout &&
    call(
      count === 0 ? "still" : "eventually",
      "view",
      numberLiteral(timeout),
      lambda("view", found),
    );
  return assertion(count === 0 ? "refute" : "assert", awaited || found);
}
