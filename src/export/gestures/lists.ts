import { liveSelectsIn } from "../../analysis/pages/live-select.ts";
import { select } from "../../analysis/pages/select.ts";
import type { AnalyzedGesture } from "../../analysis/steps.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import { attributeSelector } from "../../selector/escape.ts";
import type { AssertionCall } from "./calls.ts";

/** Waits for a suggestion list to catch up with the typed text, before a key picks from it. */
export function listWaitFor(step: AnalyzedGesture): AssertionCall | undefined {
  if (step.type !== "fill" || step.unproven || step.target.frame) return undefined;
  const { hides: text, after, element } = step;
  if (text && !isMasked(text))
    return { verb: "assertHas", selector: '[role="option"]', options: { text, count: 0 } };

  // A live_select's options come from the server, perhaps asynchronously.
  const isOwn = (input: { attribs: Record<string, string> }) =>
    input.attribs.name === element?.attribs.name;
  const field = (after?.live ? liveSelectsIn(after.root) : []).find(
    (each) => select(each, 'input[type="text"]').some(isOwn) && select(each, "li").length > 0,
  );
  const name = field?.attribs["data-field"];
  if (!name) return undefined;
  return {
    verb: "assertHas",
    selector: `${attributeSelector("data-field", name)} li`,
    options: {},
  };
}
