import { closest } from "../../page/lookup.ts";
import { finalUrl } from "../../recording/journal/entries.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { isStableHref } from "../../selector/parts/stability.ts";
import type { Analysis } from "../index.ts";
import { lastLoadOf, lateMoveOf } from "../messages/effects.ts";
import { anyLeaves } from "../messages/messages.ts";
import { words } from "../names.ts";
import { headingsIn, showsText, type TextRun, textRunsIn, textsIn } from "../pages/content.ts";
import { mayBeData } from "../records/lists.ts";
import { wildPath } from "../records/references.ts";
import type { AnalyzedStep } from "../steps.ts";
import { changes } from "./changes.ts";
import type { Outcome, PathOutcome } from "./outcome.ts";
import { isTelling } from "./stable-text.ts";

/** Whether an assertion of the outcome would fail had the step not happened. */
export function provesStep(outcome: Outcome, { type, page, after }: AnalyzedStep): boolean {
  if (type === "visit") return false;
  const moved = page?.url.pathname !== after?.url.pathname;
  if (outcome.kind === "path" || moved) return moved;
  if (!page || outcome.failsOn || outcome.about !== "Text") return true;
  return !showsText(page.root, outcome.text);
}

/** The browser's own copy of a page may show a flash or data that the server no longer would. */
function cameFromCache({ type, effect, page, after }: AnalyzedStep): boolean {
  return !!effect.after?.cached && (type === "visit" || page?.url.href !== after?.url.href);
}

/** Best first. */
export function* outcomesOf(step: AnalyzedStep, analysis: Analysis): Generator<Outcome> {
  const { page } = step;
  const after = step.beforeLate ?? step.after;
  if (!after || after.fromDom || cameFromCache(step)) {
    yield* pathOutcomeOf(step);
    return;
  }
  const move = lateMoveOf(step)?.kind ?? "patch";
  const arrived = !page || move !== "patch" || anyLeaves(step.sent);
  const moved = page?.url.href !== after.url.href;
  // What came late may have replaced what came first, before the test looks.
  const stays = (outcome: Outcome) =>
    outcome.kind === "path" ||
    !step.after ||
    showsText(step.after.root, outcome.text) === (outcome.kind === "appeared");
  const found = changes(analysis, step, after, arrived ? undefined : page);
  for (const outcome of found) if (!step.beforeLate || stays(outcome)) yield outcome;
  if (arrived || moved) yield* pathOutcomeOf(step);
}

/** What arrived on its own after the server's reply. */
export function* lateOutcomesOf(
  step: AnalyzedStep,
  analysis: Analysis,
  next?: AnalyzedStep,
): Generator<Outcome> {
  const { after, beforeLate } = step;
  if (!after || !beforeLate) return;
  const ms = step.effect.late?.ms;
  // Above all, the test must wait for what its next step acts on.
  for (const run of next?.element ? textRunsIn(next.element).slice(0, 1) : []) {
    const text = analysis.stableText.of(run.text, true);
    if (text)
      yield {
        ...run,
        text,
        kind: "appeared",
        about: "Text",
        page: after,
        failsOn: beforeLate,
        ms,
      };
  }
  for (const outcome of changes(analysis, step, after, beforeLate, true)) yield { ...outcome, ms };
}

/**
 * For a step that has no better. On the way, only a new heading is worth a line. The last step may
 * use a new label too, and a test that has no other assertion even what every page shows.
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
  const subject = analysis.existing.subjectOf(after);
  // On a record's page, a heading may show a child or a parent that the test lacks.
  const isSure = ({ text }: TextRun) =>
    !subject ||
    analysis.existing.isValue(subject, text) ||
    words(text).every((word) => after.url.pathname.includes(word));
  const [headings, runs] = [headingsIn(after.root), textRunsIn(after.root)];
  // Other text may be data that has no id.
  const labels = runs.filter(({ element }) => /^(th|dt|legend|caption)$/.test(element.name));
  const likely = need === "on-the-way" ? headings.filter(isSure) : [...headings, ...labels];
  const rest = need === "last-resort" ? [...runs.filter(isOwn), ...headings, ...runs] : [];
  for (const { element, text } of [...likely.filter(isOwn), ...rest]) {
    const stable = analysis.stableText.of(text);
    if (!isTelling(stable, text) || analysis.records.isExisting(element, after)) continue;
    if (analysis.isTicker(element, after) || mayBeData(element, after, analysis)) continue;
    yield { kind: "appeared", about: "Text", element, text: stable, page: after };
  }
}

/** Where the step led, if the server knows: a static page's script may have rewritten the address. */
export function* pathOutcomeOf(step: AnalyzedStep): Generator<PathOutcome> {
  const { after } = step;
  const { requests, after: snapshot } = step.effect;
  const last = lastLoadOf(step);
  // An empty answer leads nowhere, and one that never came might have led anywhere.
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
  yield { kind: "path", path: wildPath(url), ...(lasts && { query: searchParams }) };
}
