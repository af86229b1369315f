import {
  CLOCK_SLACK_MS,
  type EntryOf,
  finalUrl,
  isSameDocumentUrl,
  type JournalEntry,
  type VisitCause,
} from "./entries.ts";
import type { TimelineEvent } from "./timeline-event.ts";

/** A navigation that begins this soon after a script's `history.back()` or reload is the script's. */
const SCRIPT_MOVE_MS = 2000;
/** How long after `popstate` the browser may report the same navigation. */
const POPSTATE_MS = 500;

/**
 * Matches one tab's commits with their requests. Returns a visit for each navigation that the user
 * started, a request for each page load that has none, and a mark for each page from the cache.
 */
export function inferNavigations(entries: JournalEntry[]): TimelineEvent[] {
  const found: TimelineEvent[] = [];
  const visits = new Map<EntryOf<"request">, VisitCause>();
  let uncommitted: EntryOf<"request">[] = [];
  // Two times, since LiveView may reload a restored page before the browser reports the Back.
  const scriptMoveAt = { history: -Infinity, reload: -Infinity };
  let popstateAt = -Infinity;

  for (const entry of entries) {
    if (entry.kind === "move") scriptMoveAt[entry.reload ? "reload" : "history"] = entry.at;
    if (entry.kind === "popped") popstateAt = entry.at;
    if (entry.kind === "gesture") popstateAt = -Infinity;
    // Chromium reports a speculative prefetch like a typed URL. Using it makes a second request.
    if (entry.kind === "request" && entry.request.kind === "document" && !entry.prefetch) {
      uncommitted.push(entry);
      if (entry.byPerson) visits.set(entry, "address");
    }
    if (entry.kind !== "commit") continue;

    const { url, cause, key, at, tab, sameDocument } = entry;
    const load = sameDocument
      ? undefined
      : uncommitted.findLast(({ request }) => isSameDocumentUrl(finalUrl(request), url));
    if (!sameDocument) uncommitted = [];
    const moveAt =
      cause === "history"
        ? scriptMoveAt.history
        : Math.max(scriptMoveAt.history, scriptMoveAt.reload);
    const byScript = cause !== "address" && (load ?? entry).at < moveAt + SCRIPT_MOVE_MS;
    if (cause || !sameDocument) {
      scriptMoveAt.history = -Infinity;
      if (cause !== "history") scriptMoveAt.reload = -Infinity;
    }
    // The restored page may report before the browser does.
    const followsPopstate = sameDocument && at < popstateAt + POPSTATE_MS;
    const begunAt = followsPopstate ? popstateAt - 1 : at - CLOCK_SLACK_MS;
    popstateAt = -Infinity;

    const request = { kind: "document" as const, method: "GET", url, redirects: [] };
    if (byScript && load) visits.delete(load);
    else if (byScript && cause) {
      const restored = { ...request, status: 200 };
      found.push({ kind: "request", key, at, tab, request: restored, restored: true });
    } else if (cause && load) visits.set(load, cause);
    else if (cause) found.push({ kind: "visit", at: begunAt, tab, url, cause });
    else if (!load && !sameDocument) {
      // The extension has no access to this host, so only the URL is known.
      found.push({ kind: "request", key, at, tab, request });
    }
    if (cause === "history" && (!load || load.fromCache))
      found.push({ kind: "cached", at: load || byScript ? at : begunAt, tab, sameDocument });
  }
  for (const [{ at, tab, request }, cause] of visits) {
    found.push({ kind: "visit", at, tab, url: request.url, cause });
  }
  return found;
}
