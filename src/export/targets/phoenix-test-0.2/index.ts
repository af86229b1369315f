import {
  isInBackground,
  lateNavigationOf,
  navigationsOf,
  wasPatched,
  wasRedirected,
} from "../../../analysis/messages/effects.ts";
import {
  anyLeavesPage,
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
import type { Assertion, CheckCalls } from "../../../plan/target.ts";
import type { ElixirCall } from "../../elixir/body.ts";
import { elixirExporter } from "../../elixir/exporter.ts";
import { AWAITED_REDIRECT } from "../../elixir/live-view/context.ts";
import { isSupersededChange } from "../../elixir/live-view/validation.ts";
import { pathExpr, requestStage, type SendContext } from "../../elixir/params.ts";
import { assertHas, pathAssertions } from "../../elixir/phoenix-test/assertions.ts";
import { directRequest, type Fallback } from "../../elixir/phoenix-test/fallbacks.ts";
import { guessedCalls } from "../../elixir/phoenix-test/guess.ts";
import { PhoenixTestBase } from "../../elixir/phoenix-test/target.ts";
import { applied, type Call, call, type Expr, lambda, map } from "../../elixir/syntax/nodes.ts";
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

/** In PhoenixTest 0.2, forms are filled by their fields' names. */
class OldPhoenixTestTarget extends PhoenixTestBase {
  readonly textOf = trimmedText;
  override readonly helpers = OLD_HELPERS;
  #started = false;
  #edited = new Set<string | undefined>();
  #filled?: { form?: Element; values?: Values };

  protected adviceOn(release: string) {
    const cure = /^0\.[12]\./.test(release) ? "Upgrade it to 0.2.13" : "Export for phoenix-test";
    return /^0\.2\.1[23]$/.test(release) ? undefined : { proven: "PhoenixTest 0.2.13", cure };
  }

  protected send(context: SendContext): number {
    const { planContext } = this;
    const { step, message, messages, page } = context;
    if (isEdit(step)) this.#edited.add(fieldName(step));
    if (this.live && isSupersededChange(step, planContext.analysis)) return 1;
    const filled = sameForm(this.#filled?.form, step.form) ? this.#filled?.values : undefined;
    const edited = new Set([...this.#edited, ...planContext.unsentEdits.map(fieldName)]);
    const isFile = message.kind === "request" && !!message.recorded?.download;
    const stays = isFile || isInBackground(step, message);
    const isOnPage = page && page === step.page && page.live === this.live && !stays;
    const own =
      isOnPage && canFollow(step, page)
        ? ownCalls({ ...context, page, edited, filled })
        : undefined;
    const { calls, count } = own ?? this.#fallback(context, stays);
    const sent = messages.slice(0, count);
    const steps = planContext.markSent(step, sent.at(-1) as Message);
    // With no edit before a click, `fill_form` only adds the fields that the library would omit.
    const addsOmitted = own && calls.length > 1 && edited.size === 0;
    if (addsOmitted) this.calls.push({ stage: calls[0], steps, incidental: true });
    this.pipe(addsOmitted ? calls.slice(1) : calls, steps);

    if (own?.filled) this.#filled = { form: step.form, values: own.filled };
    // The library loses the path after a patch, and after a form submit that does not redirect.
    if (wasPatched(step)) this.knowsPath = false;
    if (sent.some((each) => each.leavesPage || isEvent(each, "submit"))) {
      this.#edited.clear();
      this.#filled = undefined;
    }
    if (anyLeavesPage(sent) || (message.kind === "patch" && !this.live)) {
      const isForm = own && !this.live && !(isGet(message) && !step.form);
      this.#arrive(step, !isForm || wasRedirected(step));
    }
    return count;
  }

  #fallback(context: SendContext, stays: boolean): Fallback {
    const { step, message } = context;
    const viewed = !isFetch(message) && this.viewFallback(context);
    if (viewed) return viewed;
    if (message.kind === "event") return this.unreachable(step);
    if (message.kind === "request" && stays)
      return directRequest(context, message, this.live, true);
    if (message.kind === "patch" || isGet(message))
      return { calls: this.#open(step, pathExpr(message.url, context)), count: 1 };
    return { calls: [throughConn(requestStage(message, context))], count: 1 };
  }

  /** `visit` takes only a conn, and follows only a 302. */
  #open(step: AnalyzedStep, path: Expr): Call[] {
    if (this.#started) return [throughConn(call("get", path))];
    this.#started = true;
    return followsAll(step) ? [call("visit", path)] : [call("get", path), call("resume")];
  }

  #arrive(step: AnalyzedStep, knowsPath = true): void {
    this.live = landsLive(step);
    this.knowsPath = knowsPath && !wasPatched(step);
  }

  protected visit(step: AnalyzedStep, path: Expr): void {
    this.pipe(this.#open(step, path));
    this.#arrive(step);
  }

  protected override awaitNavigation(step: AnalyzedStep): void {
    this.awaitInView(step, ...(lateNavigationOf(step)?.kind === "patch" ? [] : [AWAITED_REDIRECT]));
    this.#arrive(step);
    this.live = !!step.after?.live;
  }

  protected override guess(step: AnalyzedGesture): void {
    const name = guessedName(step);
    if (step.type === "click") this.pipe(guessedCalls(step, this.test));
    if (step.type === "fill" && name)
      this.pipe([call("fill_form", '"form"', map([[name, this.test.text(step.value)]]))]);
  }

  assert(outcome: Outcome): ElixirCall[] | undefined {
    if (outcome.kind === "path") {
      if (!this.knowsPath || outcome.path.includes("*")) return undefined;
      // A LiveView's session is built without the query.
      const known = this.live ? { ...outcome, query: undefined } : outcome;
      return pathAssertions(known, this.test).map((stage) => ({ stage }));
    }
    const page = flokiPage(outcome.page);
    const expected = page && flokiAssertion(outcome, page, trimmedText);
    return expected && [{ stage: assertHas(expected, false) }];
  }

  check(expected: Assertion, step: AnalyzedStep): CheckCalls<ElixirCall> {
    const page = step.after && flokiPage(step.after);
    const isFound = page && isMetBy(expected, flokiMatches(expected, page, trimmedText));
    const calls = [{ stage: assertHas(expected, false) }];
    return isFound ? { calls } : { calls, diagnostic: { kind: "check-floki" } };
  }
}

const throughConn = (stage: Call) => call("request", lambda("conn", applied("conn", stage)));

function followsAll({ effect }: AnalyzedStep): boolean {
  return effect.requests
    .flatMap(({ redirects }) => redirects)
    .every(({ status }) => status === 302);
}

/** Its calls lose the flash of a LiveView's redirect, and can navigate only to another LiveView. */
function canFollow(step: AnalyzedStep, { live }: TestPage): boolean {
  const moves = navigationsOf(step);
  const staysLive = only(moves)?.kind === "navigate" && !!step.after?.live;
  return followsAll(step) && (!live || moves.length === 0 || staysLive);
}
