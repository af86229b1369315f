import { closest } from "../../page/lookup.ts";
import { finalUrl } from "../../recording/journal/entries.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { isStableHref } from "../../selector/parts/stability.ts";
import type { Analysis } from "../index.ts";
import { lastLoadOf, lateNavigationOf } from "../messages/effects.ts";
import { anyLeavesPage } from "../messages/messages.ts";
import { words } from "../names.ts";
import { headingsIn, showsText, type TextRun, textRunsIn, textsIn } from "../pages/content.ts";
import { mayBeData } from "../records/lists.ts";
import { pathPattern } from "../records/references.ts";
import type { AnalyzedStep } from "../steps.ts";
import { pageChanges } from "./changes.ts";
import { type Outcome, type PathOutcome, textOutcome } from "./outcome.ts";
import { isMeaningful } from "./stable-text.ts";

/** Whether an assertion of the outcome would fail had the step not happened. */
export function provesStep(outcome: Outcome, { type, page, after }: AnalyzedStep): boolean {
  if (type === "visit") return false;
  const moved = page?.url.pathname !== after?.url.pathname;
  if (outcome.kind === "path" || moved) return moved;
  if (!page || outcome.failsOn || outcome.about !== "Text") return true;
  return !showsText(page.root, outcome.text);
}

/** A cached page may show a flash or data that the server no longer would. */
function cameFromCache({ type, effect, page, after }: AnalyzedStep): boolean {
  return !!effect.after?.cached && (type === "visit" || page?.url.href !== after?.url.href);
}

/** Best first. */
export function* outcomesOf(step: AnalyzedStep, analysis: Analysis): Generator<Outcome> {
  const { page } = step;
  const after = step.afterFirstReply ?? step.after;
  if (!after || after.fromDom || cameFromCache(step)) {
    yield* pathOutcomeOf(step);
    return;
  }
  const move = lateNavigationOf(step)?.kind ?? "patch";
  const arrived = !page || move !== "patch" || anyLeavesPage(step.sent);
  const moved = page?.url.href !== after.url.href;
  // Late content may replace an outcome before the test asserts it.
  const stays = (outcome: Outcome) =>
    outcome.kind === "path" ||
    !step.after ||
    showsText(step.after.root, outcome.text) === (outcome.kind === "appeared");
  const found = pageChanges(analysis, step, after, arrived ? undefined : page);
  for (const outcome of found) if (!step.afterFirstReply || stays(outcome)) yield outcome;
  if (arrived || moved) yield* pathOutcomeOf(step);
}

/** The outcomes in content that the server sent after its first reply. */
export function* lateOutcomesOf(
  step: AnalyzedStep,
  analysis: Analysis,
  next?: AnalyzedStep,
): Generator<Outcome> {
  const { after, afterFirstReply } = step;
  if (!after || !afterFirstReply) return;
  const ms = step.effect.late?.ms;
  // The next step's element comes first, since the test must wait for it.
  for (const run of next?.element ? textRunsIn(next.element).slice(0, 1) : []) {
    const text = analysis.stableText.of(run.text, true);
    if (text) yield { ...textOutcome("Text", { ...run, text }, after, afterFirstReply), ms };
  }
  for (const outcome of pageChanges(analysis, step, after, afterFirstReply, true))
    yield { ...outcome, ms };
}

/**
 * Fallback assertions: a new heading, or at the last step also a new label. Any text will do if the
 * test has no other assertion.
 */
export function* anyOutcomeOf(
  step: AnalyzedStep,
  analysis: Analysis,
  need: "on-the-way" | "last-step" | "last-resort",
): Generator<Outcome> {
  const { after } = step;
  yield* pathOutcomeOf(step);
  if (!after || step.effect.after?.cached) return;
  const earlier = step.type === "visit" ? undefined : step.page;
  const isOwn = ({ element, text }: TextRun) =>
    !closest(element, "a, nav, footer") && !(earlier && textsIn(earlier.root).has(text));
  const subject = analysis.existing.pageRecord(after);
  // On a record's page, a heading may show a child or a parent that the test lacks.
  const isSure = ({ text }: TextRun) =>
    !subject ||
    subject.isValue(text) ||
    words(text).every((word) => after.url.pathname.includes(word));
  const [headings, runs] = [headingsIn(after.root), textRunsIn(after.root)];
  // Other text may be data that has no id.
  const labels = runs.filter(({ element }) => /^(th|dt|legend|caption)$/.test(element.name));
  const likely = need === "on-the-way" ? headings.filter(isSure) : [...headings, ...labels];
  const rest = need === "last-resort" ? [...runs.filter(isOwn), ...headings, ...runs] : [];
  for (const { element, text } of [...likely.filter(isOwn), ...rest]) {
    const stable = analysis.stableText.of(text);
    if (!isMeaningful(stable, text) || analysis.records.isExisting(element, after)) continue;
    if (analysis.changesOnTimer(element, after) || mayBeData(element, after, analysis)) continue;
    yield textOutcome("Text", { element, text: stable }, after);
  }
}

/** The path that the server saw. On a static page, a script may have rewritten the URL. */
export function* pathOutcomeOf(step: AnalyzedStep): Generator<PathOutcome> {
  const { after } = step;
  const { requests, after: snapshot } = step.effect;
  const last = lastLoadOf(step);
  // A 204 does not navigate, and without a response the destination is unknown.
  if (last && step.type !== "visit" && (last.status === 204 || (!last.status && !snapshot?.page)))
    return;
  const loaded = requests.findLast(
    (each) => each.kind === "document" || finalUrl(each) === snapshot?.url,
  );
  const href = after?.live
    ? after.url.href
    : loaded
      ? finalUrl(loaded)
      : step.type === "visit" && step.url;
  if (!href) return;
  const url = new URL(href);
  const { search, searchParams } = url;
  const lasts = search && isStableHref(search) && !isMasked(search) && !/%40|@/.test(search);
  yield { kind: "path", path: pathPattern(url), ...(lasts && { query: searchParams }) };
}
