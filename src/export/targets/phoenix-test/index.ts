import {
  isInBackground,
  lateNavigationOf,
  navigationsOf,
  wasPatched,
  wasRedirected,
} from "../../../analysis/messages/effects.ts";
import { isEvent, isFetch, isGet, type Message } from "../../../analysis/messages/messages.ts";
import type { Outcome } from "../../../analysis/outcomes/outcome.ts";
import { pathOutcomeOf } from "../../../analysis/outcomes/outcomes.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import {
  type AnalyzedGesture,
  type AnalyzedStep,
  isDownloadLink,
} from "../../../analysis/steps.ts";
import type { ActiveForm } from "../../../libraries/phoenix-test/forms.ts";
import { sessionText } from "../../../libraries/phoenix-test/text.ts";
import { assertionFor } from "../../../plan/assertions/text-assertion.ts";
import type { Assertion } from "../../../plan/target.ts";
import { isOlder } from "../../../project/libraries.ts";
import type { ElixirCall } from "../../elixir/body.ts";
import { elixirExporter } from "../../elixir/exporter.ts";
import { AWAITED_REDIRECT, NAVIGATION_TIMEOUT_MS } from "../../elixir/live-view/context.ts";
import { pathExpr, type SendContext } from "../../elixir/params.ts";
import { assertHas, pathAssertions } from "../../elixir/phoenix-test/assertions.ts";
import { directRequest, type Fallback } from "../../elixir/phoenix-test/fallbacks.ts";
import { guessedCalls } from "../../elixir/phoenix-test/guess.ts";
import { PhoenixTestBase } from "../../elixir/phoenix-test/target.ts";
import { call, type Expr, keywords, string } from "../../elixir/syntax/nodes.ts";
import { markupNote } from "./markup.ts";
import { type Stage, withBlocks } from "./pipeline.ts";
import { callsForStep, type DraftCalls, withEdits } from "./steps.ts";
import {
  canFollow,
  engineFor,
  forVersion,
  PHOENIX_TEST_HELPERS,
  stageWithRows,
  withSessionRows,
} from "./versions.ts";

export const phoenixTest = elixirExporter({
  name: "phoenix-test",
  label: "PhoenixTest",
  install: `# mix.exs
{:phoenix_test, "~> 0.11", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  liveView: true,
  package: "phoenix_test",
  engine: (_options, features) => engineFor(features),
  create: (test) => new PhoenixTestTarget(test),
});

/** Tracks the state of the library's session from step to step. */
class PhoenixTestTarget extends PhoenixTestBase {
  readonly textOf = sessionText(this.test.features);
  override readonly helpers = PHOENIX_TEST_HELPERS;
  override readonly alwaysPipes = true;
  protected override calls: Stage[] = [];

  #active?: ActiveForm;
  /** The index in `calls` where the last message's calls begin. */
  #lastSend = 0;
  /** The last step whose path was asserted by waiting for it. */
  #awaited?: AnalyzedStep;

  protected adviceOn(release: string) {
    if (!isOlder(release, "0.3")) return undefined;
    return { proven: "PhoenixTest 0.3 and later", cure: "Export for phoenix-test-0.2" };
  }

  override arrange(stages: Stage[]): ElixirCall[] {
    return withBlocks(forVersion(stages, this.test.features));
  }

  override withRowHelper({ stage, code, ...rest }: ElixirCall): ElixirCall {
    return { ...rest, stage: stage && stageWithRows(stage), code: code && withSessionRows(code) };
  }

  protected send(context: SendContext): number {
    const { step, message, messages, page } = context;
    this.#lastSend = this.calls.length;
    const stays = isInBackground(step, message);
    const isOnPage = page && page === step.page && !stays && canFollow(step, this.test.features);
    const own = isOnPage && callsForStep(this.#draftOn(page), context);
    const { count } = own || this.#writeFallback(context, stays);
    if (own) this.#write(own);
    // An edit that needed no call, because the form already had its value, maps to these lines too.
    const steps = this.planContext.markSent(step, messages[count - 1] as Message);
    for (const each of this.calls.slice(own ? -1 : this.#lastSend)) each.steps = steps;
    if (!stays) this.#moveOn(step, messages.slice(0, count), !!own);
    return count;
  }

  #draftOn(page: TestPage): DraftCalls {
    return { test: this.test, page, active: this.#active, calls: [] };
  }

  #write({ calls, active }: DraftCalls): void {
    this.#active = active;
    this.planContext.markWritten(calls.map(({ step }) => step));
    for (const { step, candidate, incidental } of calls) {
      const { scope, alsoIn, locator, sent, element } = candidate;
      if (locator) this.planContext.reportLocator(step, locator, element === step.element);
      const note = incidental ? undefined : markupNote(step, element);
      if (note) this.planContext.report(step, note);
      if (incidental) this.planContext.report(step, { kind: "retyped-field" });
      const closes = sent.some((each) => !isEvent(each, "change"));
      for (const stage of candidate.calls())
        this.calls.push({ stage, steps: [step.index], scope, alsoIn, closes, incidental });
    }
  }

  #writeFallback(context: SendContext, stays: boolean): Fallback {
    const fallback =
      (!stays && this.viewFallback(context)) || this.#requestFallback(context, stays);
    for (const edit of this.planContext.unsentEdits) {
      const note = edit.element && markupNote(edit, edit.element);
      if (note?.kind === "no-label") this.planContext.report(edit, note);
    }
    this.pipe(fallback.calls);
    if (fallback.restarts) this.#active = undefined;
    return fallback;
  }

  #requestFallback(context: SendContext, stays: boolean): Fallback {
    const { step, message, page } = context;
    if (message.kind === "event") return this.unreachable(step);
    if (message.kind === "patch")
      return { calls: [call("visit", pathExpr(message.url, context))], count: 1, restarts: true };
    const reloads = step.type === "visit" && step.cause === "reload" && isGet(message);
    if (reloads && this.knowsPath && page?.url.href === message.url.href)
      return { calls: [call("reload_page")], count: 1, restarts: true };
    if (step.type !== "visit") this.planContext.report(step, { kind: "direct-request" });
    return directRequest(context, message, this.live, stays);
  }

  #moveOn(step: AnalyzedStep, sent: Message[], byOwnCall: boolean): void {
    // The library loses the path after a patch to a bare query.
    if (wasPatched(step))
      this.knowsPath = !(byOwnCall && step.element?.attribs.href?.startsWith("?"));
    if (!sent.some((each) => each.leavesPage || isFetch(each))) return;
    // The library keeps typed values across live navigation, and would send them with the next form.
    const navigates = this.live && navigationsOf(step)[0]?.kind === "navigate" && step.after?.live;
    const answersInPlace = !byOwnCall && !this.live && !wasRedirected(step);
    this.#arrive(step, answersInPlace || !!navigates);
  }

  #arrive({ after }: AnalyzedStep, keepsForm: boolean): void {
    this.live = after?.live ?? false;
    this.knowsPath = true;
    if (!keepsForm) this.#active = undefined;
  }

  protected visit(step: AnalyzedStep, path: Expr): void {
    this.pipe([call("visit", path)]);
    this.#arrive(step, false);
  }

  protected override awaitNavigation(step: AnalyzedStep): void {
    const [outcome] = pathOutcomeOf(step);
    const { kind } = lateNavigationOf(step) ?? {};
    if (!this.test.features.pathTimeouts) {
      this.awaitInView(step, kind === "patch" ? call("render", "view") : AWAITED_REDIRECT);
      this.#arrive(step, kind === "patch");
      // The wait consumed the message from which the library would learn the path.
      this.knowsPath = kind !== "patch";
      return;
    }
    const path = this.test.path(outcome?.path ?? "");
    this.pipe([call("assert_path", path, ...keywords({ timeout: NAVIGATION_TIMEOUT_MS }))]);
    if (step.page?.url.pathname === step.after?.url.pathname && kind !== "patch")
      this.planContext.report(step, { kind: "late-reload" });
    this.#arrive(step, kind !== "redirect");
    this.#awaited = step;
  }

  protected override guess(step: AnalyzedGesture): void {
    this.pipe(guessedCalls(step, this.test));
  }

  protected override download(step: AnalyzedStep, name: string): void {
    const assertion = this.test.features.assertDownload ? "assert_download" : "assert_attachment";
    const hasName = call(assertion, string(name));
    const isThere = call("then", "&assert(&1.conn.status == 200)");
    this.pipe([isDownloadLink(step) ? isThere : hasName]);
    for (const stage of this.calls.slice(this.#lastSend)) stage.download = step.index;
  }

  /** PhoenixTest can fill a field without sending it, so the last edits are written too. */
  finish(): Stage[] {
    const { unsentEdits } = this.planContext;
    const page = unsentEdits.at(-1)?.page;
    if (page) this.#write(withEdits(this.#draftOn(page), unsentEdits));
    return this.takeCalls();
  }

  assert(outcome: Outcome, step: AnalyzedStep): Stage[] | undefined {
    if (outcome.kind === "path") {
      const isWritable = this.test.features.pathWildcards || !outcome.path.includes("*");
      if (!isWritable || !this.knowsPath || this.#awaited === step) return undefined;
      return pathAssertions(outcome, this.test).map((stage) => ({ stage }));
    }
    const expected = assertionFor(outcome, this.textOf, true);
    return expected && this.check(expected).calls;
  }

  check(expected: Assertion) {
    return { calls: [{ stage: assertHas(expected, this.test.features.timeouts) }] };
  }
}
