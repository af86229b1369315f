import {
  lateMoveOf,
  movesOf,
  wasPatched,
  wasRedirected,
} from "../../../analysis/messages/effects.ts";
import {
  anyLeaves,
  isEvent,
  isFetch,
  isGet,
  type Message,
} from "../../../analysis/messages/messages.ts";
import type { Values } from "../../../analysis/messages/values.ts";
import type { Outcome } from "../../../analysis/outcomes/outcome.ts";
import { only } from "../../../analysis/pages/select.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import {
  type AnalyzedGesture,
  type AnalyzedStep,
  fieldName,
  guessedName,
  isEdit,
  landsLive,
  sameForm,
} from "../../../analysis/steps.ts";
import type { Element } from "../../../html/tree.ts";
import { flokiAssertion, flokiMatches } from "../../../libraries/floki/assertions.ts";
import { flokiPage, trimmedText } from "../../../libraries/floki/tree.ts";
import { isMetBy } from "../../../plan/assertions/checks.ts";
import type { Assertion } from "../../../plan/target.ts";
import { type ElixirCall, piped } from "../../elixir/body.ts";
import { elixirExporter } from "../../elixir/exporter.ts";
import { AWAITED_REDIRECT, awaitingMove } from "../../elixir/live-view/context.ts";
import { nextChangeSaysAll } from "../../elixir/live-view/validation.ts";
import { type CodeContext, pathExpr, requestCall } from "../../elixir/params.ts";
import { assertHas, assertPath } from "../../elixir/phoenix-test/assertions.ts";
import {
  directly,
  type Fallback,
  sessionHtml,
  throughView,
  unreachable,
} from "../../elixir/phoenix-test/fallbacks.ts";
import { guessedCalls } from "../../elixir/phoenix-test/guess.ts";
import { numberLiteral } from "../../elixir/syntax/literal.ts";
import { applied, type Call, call, type Expr, lambda, map } from "../../elixir/syntax/nodes.ts";
import { ElixirTarget } from "../../elixir/target.ts";
import type { ElixirTest } from "../../elixir/test.ts";
import { ownCalls } from "./calls.ts";
import { OLD_HELPERS } from "./helpers.ts";

export const oldPhoenixTest = elixirExporter({
  name: "phoenix-test-0.2",
  label: "PhoenixTest 0.2",
  install: `# mix.exs
{:phoenix_test, "~> 0.2.13", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  liveView: true,
  // LiveViewTest finds elements with Floki up to 1.0, and with LazyHTML since.
  engine: () => "both",
  create: (test) => new OldPhoenixTestTarget(test),
});

/** One pipeline over a session of PhoenixTest 0.2, in which forms are filled by their fields' names. */
class OldPhoenixTestTarget extends ElixirTarget {
  readonly textOf = trimmedText;
  override readonly subject = "session";
  override readonly helpers = OLD_HELPERS;
  #started = false;
  #live = false;
  /** The library loses the path after a patch, and after a form that is answered in place. */
  #knowsPath = true;
  #edited = new Set<string | undefined>();
  #filled?: { form?: Element; values?: Values };

  constructor(test: ElixirTest) {
    super(test);
    test.imports.add("PhoenixTest");
    const found = test.options.libraryVersion;
    if (!found || /^0\.2\.1[23]$/.test(found)) return;
    const cure = /^0\.[12]\./.test(found) ? "Upgrade it to 0.2.13" : "Export for phoenix-test";
    test.plan.report(
      { index: 0 },
      { kind: "library-version", proven: "PhoenixTest 0.2.13", found, cure },
    );
  }

  protected send(step: AnalyzedStep, messages: Message[], page?: TestPage): number {
    const { test, plan } = this;
    const [message] = messages as [Message];
    if (isEdit(step)) this.#edited.add(fieldName(step));
    if (this.#live && nextChangeSaysAll(step, test.analysis)) return 1;
    const context = { test, step, html: () => this.reading(sessionHtml(this.#live)) };
    const filled = sameForm(this.#filled?.form, step.form) ? this.#filled?.values : undefined;
    const edited = new Set([...this.#edited, ...plan.unsentEdits.map(fieldName)]);
    const stays = message.kind === "request" && !!message.recorded && !message.leaves;
    const isOnPage = page && page === step.page && page.live === this.#live && !stays;
    const own =
      isOnPage && canFollow(step, page)
        ? ownCalls({ ...context, page, messages, edited, filled })
        : undefined;
    const { calls, count } = own ?? this.#fallback(context, messages, page, stays);
    const sent = messages.slice(0, count);
    this.pipe(plan.markSent(step, sent.at(-1) as Message), ...calls);

    if (own?.filled) this.#filled = { form: step.form, values: own.filled };
    if (wasPatched(step)) this.#knowsPath = false;
    if (sent.some((each) => each.leaves || isEvent(each, "submit"))) {
      this.#edited.clear();
      this.#filled = undefined;
    }
    if (anyLeaves(sent) || (message.kind === "patch" && !this.#live)) {
      const isForm = own && !this.#live && !(isGet(message) && !step.form);
      this.#arrive(step, !isForm || wasRedirected(step));
    }
    return count;
  }

  #fallback(
    context: CodeContext,
    messages: Message[],
    page: TestPage | undefined,
    stays: boolean,
  ): Fallback {
    const [message] = messages as [Message];
    const viewed =
      this.#live && page?.live && !isFetch(message) && throughView(context, messages, page);
    if (viewed) return viewed;
    if (message.kind === "event") return unreachable(context);
    if (message.kind === "request" && stays) return directly(context, message, this.#live, true);
    if (message.kind === "patch" || isGet(message))
      return { calls: this.#open(context.step, pathExpr(message.url, context)), count: 1 };
    return {
      calls: [call("request", lambda("conn", requestCall("conn", message, context)))],
      count: 1,
    };
  }

  /** `visit` takes only a conn, and follows only a 302. */
  #open(step: AnalyzedStep, path: Expr): Call[] {
    if (this.#started) return [call("request", lambda("conn", call("get", "conn", path)))];
    this.#started = true;
    return followsAll(step) ? [call("visit", path)] : [call("get", path), call("resume")];
  }

  #arrive(step: AnalyzedStep, knowsPath = true): void {
    this.#live = landsLive(step);
    this.#knowsPath = knowsPath && !wasPatched(step);
  }

  protected visit(step: AnalyzedStep, path: Expr): void {
    this.pipe([step.index], ...this.#open(step, path));
    this.#arrive(step);
  }

  protected override awaitMove(step: AnalyzedStep): void {
    const result = lateMoveOf(step)?.kind === "patch" ? [] : [AWAITED_REDIRECT];
    this.test.imports.add("Phoenix.LiveViewTest");
    this.pipe([step.index], call("unwrap", lambda("view", awaitingMove(step), ...result)));
    this.#arrive(step);
    this.#live = !!step.after?.live;
  }

  protected override guess(step: AnalyzedGesture): void {
    const name = guessedName(step);
    if (step.type === "click") this.pipe([step.index], ...guessedCalls(step, this.test));
    if (step.type === "fill" && name)
      this.pipe(
        [step.index],
        call("fill_form", '"form"', map([[name, this.test.text(step.value)]])),
      );
  }

  protected pageCode({ live }: TestPage) {
    return { html: sessionHtml(live), path: this.#knowsPath ? "session.current_path" : undefined };
  }

  readsPage(): boolean {
    return true;
  }

  assert(outcome: Outcome, step: AnalyzedStep): ElixirCall[] | undefined {
    if (outcome.kind === "path") {
      if (!this.#knowsPath || outcome.path.includes("*")) return undefined;
      // A LiveView's session is built without the query.
      return [
        piped(step, assertPath(this.#live ? { ...outcome, query: undefined } : outcome, this.test)),
      ];
    }
    const page = flokiPage(outcome.page);
    const expected = page && flokiAssertion(outcome, page, trimmedText);
    if (!expected) return undefined;
    const { timeout, ...now } = expected;
    const retried =
      timeout &&
      call("retry", numberLiteral(timeout), lambda("session", applied("session", assertHas(now))));
    return [piped(step, retried || assertHas(now))];
  }

  check(expected: Assertion, step: AnalyzedStep) {
    const page = step.after && flokiPage(step.after);
    const isFound = page && isMetBy(expected, flokiMatches(expected, page, trimmedText));
    return {
      calls: [piped(step, assertHas(expected))],
      diagnostic: isFound ? undefined : ({ kind: "check-floki" } as const),
    };
  }
}

function followsAll({ effect }: AnalyzedStep): boolean {
  return effect.requests
    .flatMap(({ redirects }) => redirects)
    .every(({ status }) => status === 302);
}

/** Its own calls lose the flash of a LiveView's redirect, and navigate only to another LiveView. */
function canFollow(step: AnalyzedStep, { live }: TestPage): boolean {
  const moves = movesOf(step);
  const staysLive = only(moves)?.kind === "navigate" && !!step.after?.live;
  return followsAll(step) && (!live || moves.length === 0 || staysLive);
}
