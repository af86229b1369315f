import { EVENT } from "./conventions.ts";
import { memoizePermanently } from "./memo.ts";
import {
  anyLeavesPage,
  type EventMessage,
  isEvent,
  isGet,
  type RequestMessage,
  valuesIn,
} from "./messages/messages.ts";
import { fieldErrorsIn, flashesIn, isErrorFlash } from "./pages/content.ts";
import type { TestPage } from "./pages/test-page.ts";
import { type AnalyzedStep, fieldName, sameForm } from "./steps.ts";

/** The form data that a step submitted, unless it only searched. */
export function submission({ sent }: AnalyzedStep): EventMessage | RequestMessage | undefined {
  return sent.findLast(
    (each): each is EventMessage | RequestMessage =>
      (isEvent(each, "submit") &&
        (!EVENT.queries.test(each.event) || EVENT.saves.test(each.event))) ||
      (each.kind === "request" && !isGet(each)),
  );
}

/** Whether the server refused a submitted form. */
export function wasRejected({ effect, after }: AnalyzedStep): boolean {
  if (effect.requests.some(({ status = 0 }) => status >= 400)) return true;
  return !!after && showsError(after);
}

const showsError = memoizePermanently(
  ({ root }: TestPage) => fieldErrorsIn(root).length > 0 || flashesIn(root).some(isErrorFlash),
);

/** For each fill, the value that the browser then sent for its field. */
export function valuesSentFor(steps: AnalyzedStep[]): Map<AnalyzedStep, string> {
  const found = new Map<AnalyzedStep, string>();
  const unsent = new Map<string | undefined, AnalyzedStep>();
  for (const step of steps) {
    if (step.type === "fill") unsent.set(fieldName(step), step);
    for (const [name, value] of step.sent.toReversed().flatMap((each) => [...valuesIn(each)])) {
      const fill = unsent.get(name);
      if (!fill || (fill.form && step.form && !sameForm(fill.form, step.form))) continue;
      if (typeof value === "string") found.set(fill, value);
      unsent.delete(name);
    }
    if (anyLeavesPage(step.sent)) unsent.clear();
  }
  return found;
}
