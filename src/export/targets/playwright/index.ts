import { downloadOf, lastLoadOf, loadsPage } from "../../../analysis/messages/effects.ts";
import { isGet } from "../../../analysis/messages/messages.ts";
import { iterateSteps } from "../../../analysis/pages/folding.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { quoted } from "../../../libraries/javascript.ts";
import { playwrightFinder } from "../../../libraries/playwright.ts";
import { formOf, isSubmitButton } from "../../../page/controls.ts";
import {
  awaitedRequest,
  awaitsReplies,
  awaitsTimers,
  stablePathPrefix,
} from "../../../plan/waits.ts";
import { finalUrl } from "../../../recording/journal/entries.ts";
import { isAssertion, orderedCalls, type SessionCall } from "../../gestures/calls.ts";
import { answerFor } from "../../gestures/gestures.ts";
import { planSession } from "../../gestures/target.ts";
import { typescriptExporter } from "../../typescript/file.ts";
import type { Source } from "../../typescript/source.ts";
import { expressionsOf } from "./expressions.ts";
import { helpersFor } from "./helpers.ts";
import { Tabs } from "./tabs.ts";

export const playwright = typescriptExporter<string>({
  name: "playwright",
  label: "Playwright Test",
  install:
    "# In a terminal\nnpm install --save-dev @playwright/test\nnpx playwright install chromium",
  suffix: "spec.ts",
  header(origin, tests) {
    const helpers = helpersFor(tests);
    const types = ["Locator", "Page"].filter((type) => helpers.join().includes(`: ${type}`));
    return [
      `import { expect, ${types.map((type) => `type ${type}, `).join("")}test } from "@playwright/test";`,
      `test.use({ baseURL: process.env.BASE_URL ?? ${quoted(origin)} });`,
      ...helpers,
    ].join("\n\n");
  },

  plan: (recording, options) =>
    planSession(
      recording,
      { finder: playwrightFinder, scripts: true, frames: true, tabs: true, drops: true },
      options,
    ),

  printTest({ steps, context }, title, source) {
    source.add(`test(${quoted(title)}, async ({ page }) => {`);
    source.declareSecrets();
    const tabs = new Tabs(context.analysis.steps);
    for (const planned of iterateSteps("Writing the test", steps)) {
      const statements = statementsOf(orderedCalls(planned), planned.step, source, tabs);
      for (const line of [
        ...source.comments(planned, "  "),
        ...statements.map((each) => `  ${each};`),
      ])
        source.add(line, planned.step.index);
    }
    source.add("});");
  },

  printCalls: (calls, _step, source) =>
    withoutMailClick(calls)
      .flatMap((call) => expressionsOf(call, source))
      .map((code) => `await ${code};`)
      .join("\n"),
});

const isMail = ({ verb }: SessionCall<string>) => verb === "receiveMail";

/** Drops the click on an emailed link, which the visit to `mailedLink` replaces. */
function withoutMailClick(calls: SessionCall<string>[]): SessionCall<string>[] {
  return calls.some(isMail) ? calls.filter(({ verb }) => verb !== "clickLink") : calls;
}

function statementsOf(
  calls: SessionCall<string>[],
  step: AnalyzedStep,
  source: Source,
  tabs: Tabs,
): string[] {
  if (calls.length === 0) return [];
  const code = (some: SessionCall<string>[]) => some.flatMap((call) => expressionsOf(call, source));
  const awaited = (some: SessionCall<string>[]) => code(some).map((each) => `await ${each}`);
  const moves = tabs.enter(step, step.index);
  const isThere = moves.length > 0 && step.type === "visit" && step.cause === "tab";
  const plain = code(
    withoutMailClick(calls).filter((call) => isMail(call) || (!isAssertion(call) && !isThere)),
  );
  const actions = awaitsTimers(step) ? plain.map(withTimers) : plain;
  const opened = calls.some(isMail) ? undefined : step.effect.opened;
  const arrival = opened
    ? 'page.context().waitForEvent("page")'
    : [...statusWaits(calls, step), waitFor(step) ?? []].flat().join(",\n  ");
  // `goto` waits for the page by itself.
  const paths = calls.filter(
    (call) => "routine" in call && "path" in call && !(call.routine && step.type === "visit"),
  );
  return [
    ...moves,
    ...(opened ? tabs.open(opened, step.index) : []),
    ...dialogsOf(step, source),
    ...actions.map((action, at) =>
      arrival && at === actions.length - 1
        ? `${opened ? "[page] = " : ""}await Promise.all([\n  ${arrival},\n  ${action.replaceAll("\n", "\n  ")},\n])`
        : `await ${action}`,
    ),
    ...awaited(paths),
    ...(mustAwaitPage(step) ? ["await settled(page)"] : []),
    ...awaited(calls.filter(({ verb }) => verb === "assertHas")),
    ...calls.flatMap((call) =>
      call.verb === "readId" ? source.readId(call, "new URL(page.url()).pathname") : [],
    ),
  ];
}

/** Playwright does not fail on an error page, so the test waits for the recorded status. */
function statusWaits(calls: SessionCall<string>[], step: AnalyzedStep): string[] {
  return calls.flatMap((call) =>
    call.verb === "assertStatus" && !call.routine && loadsPage(step) && !step.effect.newTab
      ? `page.waitForResponse((got) => got.request().isNavigationRequest() && got.status() === ${call.status})`
      : [],
  );
}

/** Skips `goto`, which would discard the timer watch, and `clear`, as the typing is watched. */
function withTimers(action: string): string {
  return /^page\.goto\(|\.clear\(\)$/.test(action) ? action : `withTimers(page, () => ${action})`;
}

/** A click is lost before the LiveView connects, and may hit a stale page before a reply. */
function mustAwaitPage(step: AnalyzedStep): boolean {
  return !!step.after?.live && !step.effect.closed && awaitsReplies(step);
}

/** A wait for something that Playwright does not wait for automatically. */
function waitFor(step: AnalyzedStep): string | undefined {
  if (downloadOf(step)) return 'page.waitForEvent("download")';
  if (step.effect.closed) return 'page.waitForEvent("close")';
  // A scroll waits for its target instead, which the test's larger window may show at once.
  if (step.type === "visit" || (step.type === "hover" && step.scroll)) return undefined;
  if (reloadsByScript(step)) return 'page.waitForEvent("load")';
  const awaited = awaitedRequest(step);
  // Turbo may have prefetched a link's page, so wait for the path instead of the request.
  if (!awaited?.recorded || (isGet(awaited) && awaited.leavesPage)) return undefined;
  const args = [awaited.recorded.method, stablePathPrefix(awaited.url)].map(quoted);
  return `answerTo(page, ${args.join(", ")})`;
}

/** Whether a script reloads the same path. Playwright or the path check waits for other loads. */
function reloadsByScript(step: AnalyzedStep): boolean {
  const { sent, from, element } = step;
  const load = lastLoadOf(step);
  if (!load || !loadsPage(step) || step.effect.newTab) return false;
  if (
    step.type === "visit" ||
    step.target.frame ||
    new URL(finalUrl(load)).pathname !== from?.pathname
  )
    return false;
  const navigates =
    step.type === "submit" ||
    step.target.tag === "a" ||
    (element && isSubmitButton(element) && formOf(element));
  return !navigates || sent.some((each) => each.kind === "event" && each.leavesPage);
}

/** Playwright dismisses a dialog unless it has a listener. */
function dialogsOf(step: AnalyzedStep, source: Source): string[] {
  const answers = answerFor(step);
  if (Array.isArray(answers)) return [`answerDialogs(page, ${source.literal(answers)})`];
  const dialog = step.effect.dialogs.find(({ type }) => type !== "alert");
  const answer = dialog?.answer === undefined ? "" : source.literal(dialog.answer);
  return dialog?.accepted ? [`page.once("dialog", (dialog) => dialog.accept(${answer}))`] : [];
}
