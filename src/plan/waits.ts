import { lastLoadOf } from "../analysis/messages/effects.ts";
import {
  anyLeavesPage,
  isEvent,
  isFetch,
  isGet,
  type RequestMessage,
} from "../analysis/messages/messages.ts";
import { targetElementOf } from "../analysis/pages/whole-page.ts";
import { pathPattern } from "../analysis/records/references.ts";
import type { AnalyzedStep } from "../analysis/steps.ts";
import type { StepOf } from "../recording/format.ts";

/**
 * Whether a browser must wait for the timers that this step sets. Widgets finish their work in
 * timers, which a test can outrun but a person cannot. Tom Select, for example, takes the focus
 * back 300 ms after the last key, and nothing in the page shows that this is pending.
 */
export function awaitsTimers(step: AnalyzedStep): boolean {
  if (step.type === "visit" || !step.page || step.target.frame) return false;
  const { closed, newTab } = step.effect;
  if (closed || newTab || lastLoadOf(step) || anyLeavesPage(step.sent)) return false;
  const isScriptMade = () => !targetElementOf(step);
  switch (step.type) {
    case "fill":
      return !!typingOf(step) || !/^(input|textarea)$/.test(step.target.tag);
    case "click":
      return !/^(a|button)$/.test(step.target.tag) && isScriptMade();
    case "press":
      return step.sent.length === 0 || isScriptMade();
    default:
      return step.type === "drag";
  }
}

/** How a browser must type the text, if at all. Older recordings show that only by key events. */
export function typingOf({ typed, value, effect }: StepOf<"fill">): StepOf<"fill">["typed"] {
  const sentKeys = effect.events.some((each) => each.kind === "event" && /^key/.test(each.type));
  return typed ?? (sentKeys && !value.includes("\n") ? "replace" : undefined);
}

/** The script's request that a browser must wait for: a write, or a fetch of HTML. */
export function awaitedRequest({ type, sent }: AnalyzedStep): RequestMessage | undefined {
  const byScript = sent.flatMap((each) =>
    each.kind === "request" && (isFetch(each) || each.recorded?.scripted) ? each : [],
  );
  const bringsHtml = ({ recorded }: RequestMessage) => recorded?.contentType?.includes("html");
  const write = byScript.findLast((each) => !isGet(each));
  return write ?? (type === "click" ? byScript.findLast(bringsHtml) : undefined);
}

/** The prefix of a request's path that is the same on every run, up to a possible id or slug. */
export function stablePathPrefix(url: URL): string {
  // Words with hyphens are a slug after a plural, as in `/likes/sunny-otter`.
  return /^\/[^/*]*(\/([a-z_]+|v\d+|(?<!s\/)[a-z_-]+)(?=\/|$))*/.exec(pathPattern(url))?.[0] ?? "/";
}

/** Whether a browser must wait for the LiveView's replies. A form's plain change needs none. */
export function awaitsReplies(step: AnalyzedStep): boolean {
  const { type, sent, effect } = step;
  if (type === "upload" || !sent.every((each) => isEvent(each, "change"))) return true;
  return effect.events.length > 0 && awaitsTimers(step);
}
