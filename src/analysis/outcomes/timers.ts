// Text that changes on a timer is not caused by any step, and will differ in the test.

import type { Element } from "../../html/tree.ts";
import { addressOf } from "../../recording/pages/address.ts";
import { TEXT } from "../conventions.ts";
import { textRunsNotIn } from "../pages/content.ts";
import { iterateSteps } from "../pages/folding.ts";
import type { TestPage } from "../pages/test-page.ts";
import type { AnalyzedStep } from "../steps.ts";

/** More changes than this on one page mean loaded content, not a timer. */
const MAX_TICKING = 20;

/** Returns a predicate for text that changes by itself, such as a clock. */
export function timerTextsIn(steps: AnalyzedStep[]): (element: Element, page: TestPage) => boolean {
  const unasked = Array.from(iterateSteps("Finding timers", steps), replacedUnasked);
  const places = new Set([...unasked.flat(), ...changingAgain(steps)]);
  return (element, page) => places.size > 0 && places.has(placeOf(element, page));
}

const isUnprompted = ({ sent }: AnalyzedStep) => !sent.some(({ kind }) => kind === "event");

/** Where text changed although no event was sent, unless the old text was like "Loading". */
function replacedUnasked(step: AnalyzedStep): string[] {
  const { page, afterFirstReply, after, sent } = step;
  const isIdle = sent.length + step.effect.events.length + step.effect.requests.length === 0;
  const before = afterFirstReply ?? (isIdle && !step.unproven && page?.live ? page : undefined);
  if (!before || !after || !isUnprompted(step)) return [];
  const now = changedIn(after, before);
  return [...changedIn(before, after)].flatMap(([position, text]) =>
    now.has(position) && !TEXT.loading.test(text) ? position : [],
  );
}

/** The positions whose text changes after the first reply in several steps. */
function changingAgain(steps: AnalyzedStep[]): string[] {
  const latest = new Map<string, { text: string; unprompted: boolean }>();
  const recurring = new Map<string, string>();
  const tickingPaths = new Set<string>();
  for (const step of iterateSteps("Finding timers", steps)) {
    const { afterFirstReply, after } = step;
    if (!afterFirstReply || !after) continue;
    const earlier = changedIn(afterFirstReply, after);
    const unprompted = isUnprompted(step);
    for (const [position, text] of changedIn(after, afterFirstReply)) {
      if (!earlier.has(position)) continue;
      const last = latest.get(position);
      latest.set(position, { text, unprompted });
      if (!last) continue;
      recurring.set(position, after.url.pathname);
      // Once a page has one proven timer, all its recurring changes count as timers.
      if (last.text === earlier.get(position) && (last.unprompted || unprompted))
        tickingPaths.add(after.url.pathname);
    }
  }
  return [...recurring].flatMap(([position, path]) => (tickingPaths.has(path) ? position : []));
}

/** The texts of `page` that `other` lacks, by position. */
function changedIn(page: TestPage, other: TestPage): Map<string, string> {
  const changed = textRunsNotIn(page.root, other.root).slice(0, MAX_TICKING);
  return new Map(changed.map(({ element, text }) => [placeOf(element, page), text]));
}

function placeOf(element: Element, { url }: TestPage): string {
  return `${url.pathname} ${addressOf(element)}`;
}
