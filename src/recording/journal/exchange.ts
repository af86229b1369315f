// A background that is waking gets the events of one request in any order. So each is fitted into
// the journal's entry by its own time.
import type { Request } from "../format.ts";
import type { Exchange, Stamp } from "./entries.ts";

export type Stamped = Exchange & Stamp;

/** Each hop of a redirect starts again. The earliest start is the one that the page sent. */
export function withStart(known: Stamped | undefined, start: Stamped): Stamped {
  if (!known) return start;
  if (known.at <= start.at) return known;
  const request = { ...known.request, ...start.request, redirects: known.request.redirects };
  const byPerson = known.byPerson && start.byPerson;
  return { ...known, at: start.at, partial: start.partial, byPerson, request };
}

export function withRedirect(known: Stamped, hop: Request["redirects"][0], at: number): Stamped {
  const { request, redirectTimes = [] } = known;
  const place = request.redirects.length - redirectTimes.filter((time) => time > at).length;
  return {
    ...known,
    request: { ...request, redirects: request.redirects.toSpliced(place, 0, hop) },
    redirectTimes: [...redirectTimes, at],
  };
}

export function withResponse(
  known: Stamped,
  response: Pick<Request, "status" | "contentType" | "download">,
): Stamped {
  return { ...known, request: { ...known.request, ...response, error: undefined } };
}

/** A page that is left while it still loads has not failed. */
export function withError(known: Stamped, error: string): Stamped {
  return known.request.status ? known : { ...known, request: { ...known.request, error } };
}
