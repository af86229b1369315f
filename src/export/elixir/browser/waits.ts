// What a step's calls have to wait for. Both libraries wait for an element, and for nothing else.

import { loadsPage } from "../../../analysis/messages/effects.ts";
import { pathPattern } from "../../../analysis/records/references.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { parseUrl, withoutFragment } from "../../../page/url.ts";
import { awaitedRequest, awaitsReplies, stablePathPrefix } from "../../../plan/waits.ts";
import { type Call, call, string } from "../syntax/nodes.ts";

/** The helper to wrap a gesture in, if the path that follows does not show that it is done. */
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

/** A click before the LiveView is connected is lost, and one before a reply may meet a stale page. */
export function mustAwaitPage(step: AnalyzedStep, isLast: boolean): boolean {
  const { type, sent, after, effect } = step;
  if (effect.closed) return false;
  // A visit waits for the page's scripts by itself.
  if (!after?.live) return type !== "visit" && loadsPage(step) && !isLast;
  return awaitsReplies(step) || type === "visit" || (isLast && sent.length > 0);
}
