import { tokenPrefix } from "../analysis/accounts.ts";
import type { Analysis } from "../analysis/index.ts";
import { clearsFlash } from "../analysis/messages/effects.ts";
import { isEvent, isGet } from "../analysis/messages/messages.ts";
import { isMailbox } from "../analysis/pages/content.ts";
import { pathAndQuery } from "../analysis/pages/test-page.ts";
import { pathPattern } from "../analysis/records/references.ts";
import { type AnalyzedGesture, type AnalyzedStep, isEdit } from "../analysis/steps.ts";
import { parseUrl, withoutFragment } from "../page/url.ts";
import type { Step } from "../recording/format.ts";
import type { Capabilities } from "./capabilities.ts";
import type { Diagnostic } from "./diagnostics.ts";

/** The possible actions for a step. */
export interface ActionChoice {
  /** In order of preference. The first that the target can express is written. */
  actions: Action[];
  /** What to report if it can express none. */
  otherwise?: Diagnostic;
}

export function actionsFor(
  step: AnalyzedStep,
  { origin, steps }: Analysis,
  can: Capabilities,
): ActionChoice {
  const { sent, from } = step;
  const prefix = mailedPrefix(step);
  if (prefix) return { actions: [{ kind: "follow-mail", prefix }] };
  const to = destinationOf(step);
  if (isMailbox(to ?? from)) return { actions: [], otherwise: { kind: "mailbox" } };

  const site = [to, isMailbox(from) ? undefined : from].find((url) => url && url.origin !== origin);
  if (site && to?.origin !== origin && !can.network)
    return { actions: [], otherwise: { kind: "other-site", host: site.host || site.protocol } };
  if (step.type === "visit") return { actions: [{ kind: "send" }] };
  if (step.partOfChoice && !can.scripts && !step.unproven)
    return { actions: [], otherwise: { kind: "part-of-choice" } };
  if (can.scripts && wasIgnored(step, steps[step.index - 1]))
    return { actions: [], otherwise: { kind: "ignored-click" } };
  if (to && sent.length === 0 && !step.effect.opened && !lacksEvidence(step)) {
    if (to.origin !== origin) return { actions: [], otherwise: { kind: "other-site-tab" } };
    const otherwise = { kind: "tab-unreachable", path: pathAndQuery(to) } as const;
    return { actions: [{ kind: "open-tab", url: to }], otherwise };
  }

  // If a step's effect is unknown, or it is on another site, only its gesture can be repeated.
  const isGuess = lacksEvidence(step) || (can.network && from?.origin !== origin);
  const repeats = (can.scripts || isGuess) && !isMailbox(from);
  const isUnusable = step.target.frame || (step.pageFault && !step.element) || wasCancelled(step);
  const changesForm = isEdit(step) || (can.network && step.element?.attribs.type === "reset");
  const sends = sent.length > 0 || (changesForm && !isUnusable && !isGuess);
  return {
    actions: [
      ...(repeats ? [{ kind: "gesture", step } as const] : []),
      ...(sends ? [{ kind: "send" } as const] : []),
    ],
    otherwise: whyNoCode(step, isGuess, can),
  };
}

function whyNoCode(step: AnalyzedGesture, isGuess: boolean, can: Capabilities): Diagnostic {
  if (step.target.frame) return { kind: "frame-unreachable" };
  // A browser repeats every gesture, unless it cannot find the element.
  if (can.scripts) return { kind: "unknown-element" };
  if (step.type === "hover" && !step.pageFault) return { kind: "hover" };
  if (isGuess) return { kind: "unknown-effect" };
  if (step.pageFault) return { kind: "unknown-element" };
  if (wasCancelled(step)) return { kind: "cancelled" };
  if (isEdit(step)) return { kind: "script-field" };
  return { kind: step.effect.events.some(clearsFlash) ? "closed-flash" : "nothing-sent" };
}

/** The step was imported or changed, and has not been seen to run. */
function lacksEvidence(step: AnalyzedStep): boolean {
  const { unproven, sent } = step;
  return (
    sent.length === 0 && (unproven === "imported" || (unproven === "changed" && !isEdit(step)))
  );
}

/** A second click that LiveView ignored. A test waits for replies, so it would send it twice. */
function wasIgnored(step: AnalyzedGesture, previous?: AnalyzedStep): boolean {
  if (step.type !== "click" || previous?.type !== "click" || step.unproven) return false;
  const binding = step.element?.attribs["phx-click"];
  return (
    !!binding &&
    step.sent.length + step.effect.dialogs.length === 0 &&
    step.target.viewNode === previous.target.viewNode &&
    binding === previous.element?.attribs["phx-click"] &&
    previous.sent.some((each) => isEvent(each, "click"))
  );
}

function wasCancelled({ effect }: Step): boolean {
  return effect.dialogs.some(({ type, accepted }) => type !== "alert" && !accepted);
}

function destinationOf({ sent, effect }: AnalyzedStep): URL | undefined {
  return sent.find((each) => each.kind === "request")?.url ?? parseUrl(effect.newTab ?? "");
}

/** If the step follows a one-time link from an email, what comes before its token. */
export function mailedPrefix(step: AnalyzedStep): string | undefined {
  const first = step.sent.find((each) => each.kind === "request");
  const to = destinationOf(step);
  const isFromMail = step.type === "visit" ? step.cause === "address" : isMailbox(step.from);
  return to && isFromMail && (!first || isGet(first)) ? tokenPrefix(to) : undefined;
}

/** The step's page, if no earlier step navigates there, as after a pause or an edit. */
export function unreachedPage(step: AnalyzedStep, { steps }: Analysis): URL | undefined {
  const { from, unproven, index } = step;
  if (step.type === "visit" || !from || isMailbox(from)) return undefined;
  if (index === 0) return from;
  const left = steps[index - 1]?.effect.after?.url;
  if (left === undefined || withoutFragment(left) === withoutFragment(step.before.url))
    return undefined;
  // An imported step's URL is a guess, and an unproven step's may hold an id from another run.
  const isAlike = pathPattern(new URL(left)) === pathPattern(from);
  return unproven === "imported" || (unproven && isAlike) ? undefined : from;
}

/** What the planner asks a target to do. */
export type Action =
  /** Load the page that the step was made on, since no earlier step leads there. */
  | { kind: "open"; url: URL }
  /** Send what the browser sent. For an edit that may be nothing. */
  | { kind: "send" }
  /** Do what the person did, whatever that sends. */
  | { kind: "gesture"; step: AnalyzedGesture }
  /** Follow the link that begins with `prefix` in the newest email. */
  | { kind: "follow-mail"; prefix: string }
  /** Request a page that the step opened in a tab that was not recorded. */
  | { kind: "open-tab"; url: URL }
  /** Wait for a patch, navigation or redirect that a LiveView starts by itself. */
  | { kind: "await-navigation" };
