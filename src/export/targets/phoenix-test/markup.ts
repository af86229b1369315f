import { labelsIn } from "../../../analysis/pages/select.ts";
import { type AnalyzedStep, isEdit } from "../../../analysis/steps.ts";
import type { Element } from "../../../html/tree.ts";
import { phoenixText } from "../../../libraries/phoenix-test/text.ts";
import type { Diagnostic } from "../../../plan/diagnostics.ts";

/** A note on the text or label that the markup lacks for a plain call to find the element. */
export function markupNote(step: AnalyzedStep, element: Element): Diagnostic | undefined {
  if (/^(a|button)$/.test(element.name))
    return phoenixText(element) ? undefined : { kind: "no-text", tag: element.name };
  if (!isEdit(step) || !step.page || !/^(input|select|textarea)$/.test(element.name))
    return undefined;
  const labels = labelsIn(step.page.root).get(element) ?? [];
  if (labels.length === 0) return { kind: "no-label" };
  return labels.some(phoenixText) ? undefined : { kind: "empty-label" };
}
