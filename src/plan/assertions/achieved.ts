// Turns what a step achieved into outcomes with selectors, for one kind of test.

import type { Achievement } from "../../analysis/outcomes/achievements/achievement.ts";
import { hasPages } from "../../analysis/outcomes/achievements/lists.ts";
import type { TextOutcome } from "../../analysis/outcomes/outcome.ts";
import { textRunsNotIn } from "../../analysis/pages/content.ts";
import type { TextRule } from "../../analysis/pages/select.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { placeSelectors } from "../../locators/places.ts";
import type { PlanContext } from "../context.ts";

/** The ways to assert an achievement, the most telling first. */
export function* waysToAssert(
  achievement: Achievement,
  step: AnalyzedStep,
  context: PlanContext,
  textOf: TextRule,
): Generator<TextOutcome> {
  const { analysis, can } = context;
  if (!can.database && meetsEarlierRuns(achievement)) return;
  const { place, element } = achievement;
  const text = element.name === "input" ? "" : achievement.text;
  const ms = cameLate(step) && !achievement.needsReload ? step.effect.late?.ms : undefined;
  const outcome: TextOutcome = {
    ...achievement,
    text,
    ms,
    selectors: placeSelectors(achievement, analysis),
    isShort: /^(\P{L}+|.{1,3})$/u.test(text),
    once: place?.kind === "list" && place.once && can.database && ms === undefined,
    isRelation: place?.kind === "order" || achievement.about === "Moved" || !text,
  };
  if (place?.kind !== "labelled") {
    yield outcome;
    return;
  }
  yield { ...outcome, text: textOf(place.group), isShort: /\d$/.test(text), isRelation: true };
  yield* waysToAssert({ ...achievement, place: undefined }, step, context, textOf);
}

/** A running app has the rows of earlier runs: they fill its pages, and have the same names. */
function meetsEarlierRuns({ about, kind, place, page, failsOn }: Achievement): boolean {
  if (kind === "gone" && place?.kind === "cell") return true;
  const isAboutList = /^(New row|Row gone|Row stays|Order)$/.test(about);
  return isAboutList && (hasPages(page) || (!!failsOn && hasPages(failsOn)));
}

function cameLate({ beforeLate, after }: AnalyzedStep): boolean {
  if (!beforeLate || !after) return false;
  const [first, last] = [beforeLate.root, after.root];
  return textRunsNotIn(first, last).length + textRunsNotIn(last, first).length > 0;
}
