import {
  bodyOf,
  finalUrl,
  isSameDocumentUrl,
  type JournalEntry,
  type ReportMeta,
} from "./entries.ts";
import type { TimelineEvent } from "./timeline.ts";

// Turbo and its kin fetch a page and put it in place of the document's content. To a test without
// a browser that is an ordinary page load, so the recording keeps it as one.

/** A script showed this stored page at this URL. */
export type Rendering = ReportMeta & {
  kind: "rendering";
  url: string;
  page: string;
  request: Fetch["request"];
};

type Fetch = Extract<JournalEntry, { kind: "request" }>;

/** Turbo keeps a prefetched page for ten seconds. */
const PREFETCH_MS = 11_000;
/** Chromium dates a body by the page's call, and a request by when the browser got to it. */
const HANDOVER_MS = 2000;

/** Turns each fetch that became one tab's page into a rendering, and drops unused prefetches. */
export function withFetchedPages(moments: TimelineEvent[]): TimelineEvent[] {
  const bodies = moments.filter((one) => one.kind === "body").filter(({ fetched }) => fetched);
  const renderings = new Map<TimelineEvent, Rendering>();
  let prefetched: Fetch[] = [];

  for (const span of bodies.length > 0 ? spans(moments) : []) {
    const begun = span[0]?.at ?? 0;
    const fetches = span
      .filter((one) => one.kind === "request")
      .filter(({ request, inFrame }) => request.kind === "fetch" && !inFrame);
    const asked = fetches.filter(({ prefetch }) => !prefetch);
    // Scripts move the address before the answer or after it. Without a move, the body tells.
    const moves = span
      .filter((one) => one.kind === "commit")
      .filter(({ sameDocument }) => sameDocument);
    const swap = span.findLast(({ kind }) => kind === "swap");
    const movedTo = ({ request }: Fetch) =>
      moves.some(({ url }) => isSameDocumentUrl(url, finalUrl(request)));
    const swapped = asked.findLast(({ at }) => swap && at <= swap.at);
    const own = asked.filter((one) => movedTo(one) || (moves.length === 0 && one === swapped));
    const early = prefetched.findLast((one) => one.at > begun - PREFETCH_MS && movedTo(one));

    for (const fetch of own.length > 0 ? own : [fetches.findLast(movedTo) ?? early]) {
      if (!fetch || renderings.has(fetch)) continue;
      const { key, at, end = at, tab, request } = fetch;
      const url = finalUrl(request);
      const page = bodyOf({ url, from: at - HANDOVER_MS, to: end }, bodies, true)?.page;
      if (page === undefined) continue;
      const shown = { ...request, kind: "document", scripted: true } as const;
      renderings.set(fetch, {
        kind: "rendering",
        key,
        at: Math.max(at, begun),
        tab,
        url,
        page,
        request: shown,
      });
    }
    prefetched = [
      ...prefetched.filter(({ at }) => at > begun - PREFETCH_MS),
      ...fetches.filter(({ prefetch }) => prefetch),
    ];
  }
  return moments.flatMap(
    (moment) =>
      renderings.get(moment) ?? (moment.kind === "request" && moment.prefetch ? [] : moment),
  );
}

/** Each gesture or visit with all that followed it. */
function spans(moments: TimelineEvent[]): TimelineEvent[][] {
  const found: TimelineEvent[][] = [[]];
  for (const moment of moments) {
    if (moment.kind === "visit" || moment.kind === "gesture") found.push([]);
    found.at(-1)?.push(moment);
  }
  return found;
}
