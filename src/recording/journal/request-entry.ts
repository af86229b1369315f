// While the background wakes up, the events of one request may reach it in any order. These
// functions add an event to the request's entry so that the order does not matter.
import type { Request } from "../format.ts";
import type { EntryOf } from "./entries.ts";

export type RequestEntry = EntryOf<"request">;

/** Each hop of a redirect has a start event. The earliest one is what the page sent. */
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
  const index = request.redirects.length - redirectTimes.filter((time) => time > at).length;
  return {
    ...known,
    request: { ...request, redirects: request.redirects.toSpliced(index, 0, hop) },
    redirectTimes: [...redirectTimes, at],
  };
}

export function withResponse(
  known: RequestEntry,
  response: Pick<Request, "status" | "contentType" | "download">,
): RequestEntry {
  return { ...known, request: { ...known.request, ...response, error: undefined } };
}

/** An error after the response began only means that the user left the page while it loaded. */
export function withError(known: RequestEntry, error: string): RequestEntry {
  return known.request.status ? known : { ...known, request: { ...known.request, error } };
}
