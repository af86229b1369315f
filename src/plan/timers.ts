import { lastLoadOf } from "../analysis/messages/effects.ts";
import { anyLeaves } from "../analysis/messages/messages.ts";
import { targetOf } from "../analysis/pages/whole-page.ts";
import type { AnalyzedStep } from "../analysis/steps.ts";

/**
 * Whether a browser must let the timers that this step sets run before it goes on. Widgets finish
 * their work in timers, which a person never outruns. Tom Select, for one, takes the focus back
 * 300 ms after the last key, and nothing in the page shows that this is yet to come.
 */
export function awaitsTimers(step: AnalyzedStep): boolean {
  if (step.type === "visit" || !step.page || step.target.frame) return false;
  const { closed, newTab } = step.effect;
  if (closed || newTab || lastLoadOf(step) || anyLeaves(step.sent)) return false;
  const isScriptMade = !targetOf(step);
  switch (step.type) {
    case "fill":
      return !!step.typed || !/^(input|textarea)$/.test(step.target.tag);
    case "click":
      return isScriptMade && !/^(a|button)$/.test(step.target.tag);
    case "press":
      return isScriptMade || step.sent.length === 0;
    default:
      return step.type === "drag";
  }
}
