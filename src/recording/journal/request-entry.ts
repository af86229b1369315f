// A background that is waking gets the events of one request in any order. So each is fitted into
// the journal's entry by its own time.
import type { Request } from "../format.ts";
import type { ReportMeta, RequestReport } from "./entries.ts";

export type RequestEntry = RequestReport & ReportMeta;

/** Each hop of a redirect starts again. The earliest start is the one that the page sent. */
export function withStart(known: RequestEntry | undefined, start: RequestEntry): RequestEntry {
  if (!known) return start;
  if (known.at <= start.at) return known;
  const request = { ...known.request, ...start.request, redirects: known.request.redirects };
  const byPerson = known.byPerson && start.byPerson;
  return { ...known, at: start.at, partial: start.partial, byPerson, request };
}

export function withRedirect(
  known: RequestEntry,
  hop: Request["redirects"][0],
  at: number,
): RequestEntry {
  const { request, redirectTimes = [] } = known;
  const place = request.redirects.length - redirectTimes.filter((time) => time > at).length;
  return {
    ...known,
    request: { ...request, redirects: request.redirects.toSpliced(place, 0, hop) },
    redirectTimes: [...redirectTimes, at],
  };
}

export function withResponse(
  known: RequestEntry,
  response: Pick<Request, "status" | "contentType" | "download">,
): RequestEntry {
  return { ...known, request: { ...known.request, ...response, error: undefined } };
}

/** A page that is left while it still loads has not failed. */
export function withError(known: RequestEntry, error: string): RequestEntry {
  return known.request.status ? known : { ...known, request: { ...known.request, error } };
}
