// A recorder that is stopped loses the reports that it had been handed and had not yet stored. The
// page sends its own again, but the browser does not. This finds the steps that suffered.
import type { Request, Step } from "../format.ts";
import { type DocumentLoad, finalUrl, isSameDocumentUrl } from "./entries.ts";
import type { TimelineEvent } from "./timeline.ts";

/** Those of one tab's moments, up to the recorder's restart at `until`, where evidence is missing. */
export function missedMoments(moments: TimelineEvent[], until: number): TimelineEvent[] {
  const missed: TimelineEvent[] = [];
  const miss = (at: number) =>
    missed.push({ kind: "interruption", cause: "recorder", key: `missed ${at}`, at });
  let shown: DocumentLoad | undefined;
  /** Where the tab has been sent since `shown` came. */
  let expected: string[] = [];
  /** The last page load, if it began before the restart and shows no redirect. */
  let direct: number | undefined;
  /** Whether the person has done anything since the last page load began. */
  let acted = true;

  for (const moment of moments) {
    const { kind, at } = moment;
    if (kind === "visit") expected.push(moment.url);
    if (kind === "visit" || kind === "gesture" || kind === "move") acted = true;
    if (kind === "request") {
      const { request, partial } = moment;
      if (partial || (at <= until && isHalfSeen(request))) miss(at);
      if (request.kind === "document") {
        // A script may have asked for it, but so may a gesture whose report was lost.
        if (!acted && at <= until) miss(at);
        acted = false;
        expected.push(finalUrl(request));
        direct = at <= until && request.redirects.length === 0 ? at : undefined;
      }
    }
    if (kind === "commit" && moment.redirected && direct) miss(direct);

    const load = kind === "shown" ? moment.load : kind === "gesture" && moment.place?.load;
    if (!load || load.to === shown?.to) continue;
    const isExplained = !shown || expected.some((url) => isSameDocumentUrl(url, load.url));
    // The step that led here is the one before this moment.
    if (!isExplained && load.from <= until) miss(at - 1);
    shown = load;
    expected = [];
  }
  return missed;
}

function isHalfSeen({ method, url, redirects, status, error }: Request): boolean {
  // Firefox hands a restarted background its reports kind by kind. If a form's post was lost, the
  // second hop's start comes before the redirect that led to it.
  const beginsAtHop = method === "GET" && redirects.some((hop) => isSameDocumentUrl(hop.url, url));
  return beginsAtHop || (!status && !error);
}

/** Whether the step has asked for a page that has not come yet. */
export function isLoading({ effect }: Step): boolean {
  const load = effect.requests.findLast(({ kind }) => kind === "document");
  if (!load || load.error || load.download) return false;
  return !load.status || (Boolean(load.contentType?.includes("html")) && !effect.after?.page);
}

/**
 * Marks the last step if the recording ended before its effect did. After an `abrupt` end, a click
 * that seems to have done nothing may have done anything.
 */
export function markIfUnfinished(steps: Step[], abrupt: boolean): Step[] {
  const last = steps.at(-1);
  if (!last) return steps;
  const { requests, events, dialogs } = last.effect;
  const isSilent = requests.length + events.length + dialogs.length === 0;
  const isOpen = isLoading(last) || requests.some(({ status, error }) => !status && !error);
  if (!isOpen && !(abrupt && isSilent && /^(click|submit|press)$/.test(last.type))) return steps;
  return steps.with(-1, { ...last, effect: { interrupted: "recorder", ...last.effect } });
}
