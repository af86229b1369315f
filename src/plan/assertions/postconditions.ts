// Turns a step's postconditions into outcomes with selectors, for one kind of test.

import { isAbout, type TextOutcome } from "../../analysis/outcomes/outcome.ts";
import { hasPages } from "../../analysis/outcomes/postconditions/lists.ts";
import type { Postcondition } from "../../analysis/outcomes/postconditions/postcondition.ts";
import { textRunsNotIn } from "../../analysis/pages/content.ts";
import type { TextRule } from "../../analysis/pages/select.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { postconditionSelectors } from "../../locators/postconditions.ts";
import type { PlanContext } from "../context.ts";

/** The ways to assert a postcondition, most specific first. */
export function* waysToAssert(
  postcondition: Postcondition,
  step: AnalyzedStep,
  context: PlanContext,
  textOf: TextRule,
): Generator<TextOutcome> {
  const { analysis, can } = context;
  if (!can.database && meetsEarlierRuns(postcondition)) return;
  const { shownAt, element } = postcondition;
  const text = element.name === "input" ? "" : postcondition.text;
  const ms = cameLate(step) && !postcondition.needsReload ? step.effect.late?.ms : undefined;
  const outcome: TextOutcome = {
    ...postcondition,
    text,
    ms,
    selectors: postconditionSelectors(postcondition, analysis),
    isShort: /^(\P{L}+|.{1,3})$/u.test(text),
    once: shownAt?.kind === "list" && shownAt.once && can.database && ms === undefined,
    isRelation: shownAt?.kind === "order" || postcondition.about === "Moved" || !text,
  };
  if (shownAt?.kind !== "labelled") {
    yield outcome;
    return;
  }
  yield { ...outcome, text: textOf(shownAt.group), isShort: /\d$/.test(text), isRelation: true };
  yield* waysToAssert({ ...postcondition, shownAt: undefined }, step, context, textOf);
}

/** Whether earlier runs may break it: a running app keeps their rows, which have the same names. */
function meetsEarlierRuns(postcondition: Postcondition): boolean {
  const { kind, shownAt, page, failsOn } = postcondition;
  if (kind === "gone" && shownAt?.kind === "cell") return true;
  const isAboutList = isAbout(postcondition, "New row", "Row gone", "Row stays", "Order");
  return isAboutList && (hasPages(page) || (!!failsOn && hasPages(failsOn)));
}

function cameLate({ afterFirstReply, after }: AnalyzedStep): boolean {
  if (!afterFirstReply || !after) return false;
  const [first, last] = [afterFirstReply.root, after.root];
  return textRunsNotIn(first, last).length + textRunsNotIn(last, first).length > 0;
}
