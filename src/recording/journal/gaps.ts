// When the background is stopped, it loses the reports that it had received but not yet stored. The
// page sends its own again, but the browser does not. This file finds the steps that were affected.
import type { Request, Step } from "../format.ts";
import { type DocumentLoad, finalUrl, isSameDocumentUrl } from "./entries.ts";
import { startsStep, type TimelineEvent } from "./timeline-event.ts";

/** Returns an interruption for each point before `restartAt` where one tab's reports are missing. */
export function findGaps(events: TimelineEvent[], restartAt: number): TimelineEvent[] {
  const gaps: TimelineEvent[] = [];
  const addGap = (at: number) =>
    gaps.push({ kind: "interruption", cause: "recorder", key: `missed ${at}`, at });
  let shown: DocumentLoad | undefined;
  /** The URLs requested since `shown` loaded. */
  let requestedUrls: string[] = [];
  /** The time of the last page load, if it began before the restart and has no redirect. */
  let directLoadAt: number | undefined;
  /** Whether the user has done anything since the last page load began. */
  let acted = true;

  for (const event of events) {
    const { kind, at } = event;
    if (kind === "visit") requestedUrls.push(event.url);
    if (startsStep(event) || kind === "move") acted = true;
    if (kind === "request" && !event.prefetch) {
      const { request, partial } = event;
      if (partial || (at <= restartAt && isIncomplete(request))) addGap(at);
      if (request.kind === "document") {
        // Either a script started this load, or the report of a gesture was lost.
        if (!acted && at <= restartAt) addGap(at);
        acted = false;
        requestedUrls.push(finalUrl(request));
        directLoadAt = at <= restartAt && request.redirects.length === 0 ? at : undefined;
      }
    }
    if (kind === "commit" && event.redirected && directLoadAt) addGap(directLoadAt);

    const load = kind === "shown" ? event.load : kind === "gesture" && event.place?.load;
    if (!load || load.to === shown?.to) continue;
    const wasRequested = !shown || requestedUrls.some((url) => isSameDocumentUrl(url, load.url));
    // The gap belongs to the step that led to this page, just before this event.
    if (!wasRequested && load.from <= restartAt) addGap(at - 1);
    shown = load;
    requestedUrls = [];
  }
  return gaps;
}

function isIncomplete({ method, url, redirects, status, error }: Request): boolean {
  // After a restart Firefox delivers events grouped by type. If a form's POST was lost, the request
  // seems to begin with the GET that it redirected to.
  const beginsAtHop = method === "GET" && redirects.some((hop) => isSameDocumentUrl(hop.url, url));
  return beginsAtHop || (!status && !error);
}

/** Whether the step requested a page that has not arrived yet. */
export function isLoading({ effect }: Step): boolean {
  const load = effect.requests.findLast(({ kind }) => kind === "document");
  if (!load || load.error || load.download) return false;
  if (load.serviceWorker) return effect.after?.page === undefined;
  return !load.status || (Boolean(load.contentType?.includes("html")) && !effect.after?.page);
}

/**
 * Marks the last step as interrupted if recording ended before its effect was complete. After an
 * `abrupt` end, that includes a click with no recorded effect, whose reports may have been lost.
 */
export function markIfUnfinished(steps: Step[], abrupt: boolean): Step[] {
  const last = steps.at(-1);
  if (!last) return steps;
  const { requests, events, dialogs } = last.effect;
  const hasNoEffect = requests.length + events.length + dialogs.length === 0;
  const isPending = isLoading(last) || requests.some(({ status, error }) => !status && !error);
  const mayBeLost = abrupt && hasNoEffect && /^(click|submit|press)$/.test(last.type);
  if (!isPending && !mayBeLost) return steps;
  return steps.with(-1, { ...last, effect: { interrupted: "recorder", ...last.effect } });
}
