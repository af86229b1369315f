// The waits that a step needs. Both libraries wait automatically only for elements.

import { loadsPage } from "../../../analysis/messages/effects.ts";
import { pathPattern } from "../../../analysis/records/references.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { parseUrl, withoutFragment } from "../../../page/url.ts";
import { awaitedRequest, awaitsReplies, stablePathPrefix } from "../../../plan/waits.ts";
import { type Call, call, string } from "../syntax/nodes.ts";

/** The helper that waits for a gesture to finish, when no change of path shows that. */
export function waitFor(step: AnalyzedStep): Call | undefined {
  if (step.type === "visit" || step.target.frame || step.effect.newTab) return undefined;
  const [from, to] = [step.before.url, step.effect.after?.url].map((url) => parseUrl(url ?? ""));
  const stays = from && to && pathPattern(from) === pathPattern(to);
  if (loadsPage(step)) return stays ? call("await_load") : undefined;
  if (stays && withoutFragment(from.href) !== withoutFragment(to.href))
    return call("await_new_url");

  const awaited = awaitedRequest(step);
  return awaited && stays
    ? call("await_request", string(stablePathPrefix(awaited.url)))
    : undefined;
}

/** A click is lost before the LiveView connects, and may hit a stale page before a reply. */
export function mustAwaitPage(step: AnalyzedStep, isLast: boolean): boolean {
  const { type, sent, after, effect } = step;
  if (effect.closed) return false;
  // A visit waits for the page's scripts by itself.
  if (!after?.live) return type !== "visit" && loadsPage(step) && !isLast;
  return awaitsReplies(step) || type === "visit" || (isLast && sent.length > 0);
}
