// Turbo, htmx and the like fetch a page and swap it into the document. To a test without a browser
// that is an ordinary page load, so it is recorded as one.
import { bodyOf, type EntryOf, finalUrl, isSameDocumentUrl } from "./entries.ts";
import { startsStep, type TimelineEvent } from "./timeline-event.ts";

type Fetch = EntryOf<"request">;

/** Turbo keeps a prefetched page for ten seconds. */
const PREFETCH_MS = 11_000;
/** Chromium times a body from the script's call, and its request up to this much later. */
const REQUEST_DELAY_MS = 2000;

/** Replaces each fetch that became one tab's page with a "rendering", and drops unused prefetches. */
export function withFetchedPages(events: TimelineEvent[]): TimelineEvent[] {
  const bodies = events.filter((one) => one.kind === "body").filter(({ fetched }) => fetched);
  const renderings = new Map<TimelineEvent, TimelineEvent>();
  let prefetches: Fetch[] = [];

  for (const group of bodies.length > 0 ? groupByStep(events) : []) {
    const begunAt = group[0]?.at ?? 0;
    const fetches = group
      .filter((one) => one.kind === "request")
      .filter(({ request, inFrame }) => request.kind === "fetch" && !inFrame);
    prefetches = prefetches.filter(({ at }) => at > begunAt - PREFETCH_MS);

    for (const fetch of shownFetches(group, fetches, prefetches)) {
      if (renderings.has(fetch)) continue;
      const { at, end = at, tab, request } = fetch;
      const url = finalUrl(request);
      const page = bodyOf({ url, from: at - REQUEST_DELAY_MS, to: end }, bodies, true)?.page;
      if (page === undefined) continue;
      renderings.set(fetch, {
        kind: "rendering",
        at: Math.max(at, begunAt),
        tab,
        url,
        page,
        request: { ...request, kind: "document", scripted: true },
      });
    }
    prefetches.push(...fetches.filter(({ prefetch }) => prefetch));
  }
  return events.flatMap(
    (event) => renderings.get(event) ?? (event.kind === "request" && event.prefetch ? [] : event),
  );
}

/** The fetches whose URL the tab moved to, or else the last one before `body` was replaced. */
function shownFetches(group: TimelineEvent[], fetches: Fetch[], prefetches: Fetch[]): Fetch[] {
  const moves = group
    .filter((one) => one.kind === "commit")
    .filter(({ sameDocument }) => sameDocument);
  const movedTo = ({ request }: Fetch) =>
    moves.some(({ url }) => isSameDocumentUrl(url, finalUrl(request)));
  const requested = fetches.filter(({ prefetch }) => !prefetch);
  const swap = group.findLast(({ kind }) => kind === "swap");
  const swapped = requested.findLast(({ at }) => swap && at <= swap.at);
  const shown = requested.filter((one) => movedTo(one) || (moves.length === 0 && one === swapped));
  if (shown.length > 0) return shown;
  const prefetched = fetches.findLast(movedTo) ?? prefetches.findLast(movedTo);
  return prefetched ? [prefetched] : [];
}

/** Groups each gesture or visit with the events that followed it. */
function groupByStep(events: TimelineEvent[]): TimelineEvent[][] {
  const groups: TimelineEvent[][] = [[]];
  for (const event of events) {
    if (startsStep(event)) groups.push([]);
    groups.at(-1)?.push(event);
  }
  return groups;
}
