// With a service worker, the page's request never reaches the network. The worker usually sends one
// of its own with the same method and URL, and only that one shows how the server answered.
import type { Request } from "../format.ts";
import { type EntryOf, finalUrl, isSameDocumentUrl, type JournalEntry } from "./entries.ts";

type RequestEntry = EntryOf<"request">;

/** How long a worker may take to start up and pass a request on. */
const FORWARD_MS = 5000;
/** The page's request and the worker's are timed by different processes. */
const SKEW_MS = 100;
/** A preload does not wait for the worker to start. */
const PRELOAD_MS = 500;

/**
 * Merges each intercepted request with the worker's copy of it. Of the worker's other requests,
 * GETs only fill its cache and are dropped. `entries` are sorted by time.
 */
export function mergeWorkerRequests(entries: JournalEntry[]): JournalEntry[] {
  const requests = entries.filter((entry) => entry.kind === "request");
  const unmatched = new Set(requests.filter(({ byWorker }) => byWorker));
  const takeCopy = (method: string, url: string, since: number) => {
    for (const copy of unmatched) {
      if (copy.at > since + FORWARD_MS) break;
      const isSame = copy.request.method === method && isSameDocumentUrl(copy.request.url, url);
      if (isSame && copy.at > since - SKEW_MS && unmatched.delete(copy)) return copy;
    }
    return undefined;
  };

  const merged = new Map<JournalEntry, RequestEntry[]>();
  for (const entry of requests) {
    const { intercepted, request, at } = entry;
    // If the worker declined the request, the browser sent it as usual and it has a status.
    if (!intercepted || request.status) continue;
    let copy = takeCopy(request.method, request.url, at);
    if (!copy) {
      const answeredByWorker = { ...entry, request: { ...request, serviceWorker: true as const } };
      const isNeeded = request.kind === "document" && !wasPreloaded(entry, requests);
      merged.set(entry, isNeeded ? [answeredByWorker] : []);
      continue;
    }
    const hasBody = request.params !== undefined || request.body !== undefined;
    const sent = hasBody ? request : { ...copy.request, kind: request.kind, url: request.url };
    let result = { ...entry, end: copy.end, request: withAnswer(sent, copy.request, []) };
    // The browser follows a page load's redirects itself, so each hop is a new request.
    while (copy && isUnfollowedRedirect(copy.request)) {
      const method = (copy.request.redirects.at(-1)?.status ?? 0) > 306 ? sent.method : "GET";
      copy = takeCopy(method, finalUrl(copy.request), copy.end ?? copy.at);
      const hops = result.request.redirects;
      if (copy)
        result = { ...result, end: copy.end, request: withAnswer(sent, copy.request, hops) };
    }
    merged.set(entry, [result]);
  }

  return entries.flatMap((entry): JournalEntry[] => {
    if (entry.kind !== "request" || !entry.byWorker) return merged.get(entry) ?? [entry];
    return unmatched.has(entry) && entry.request.method !== "GET" ? [entry] : [];
  });
}

/** With navigation preload, Chromium also reports the page load as an ordinary request. */
function wasPreloaded({ request, at }: RequestEntry, requests: RequestEntry[]): boolean {
  return requests.some(
    (other) =>
      !other.intercepted &&
      other.request.kind === "document" &&
      isSameDocumentUrl(other.request.url, request.url) &&
      other.at > at - SKEW_MS &&
      other.at < at + PRELOAD_MS,
  );
}

function isUnfollowedRedirect({ redirects, status = 300 }: Request): boolean {
  return redirects.length > 0 && status >= 300 && status < 400;
}

function withAnswer(sent: Request, answered: Request, earlierHops: Request["redirects"]): Request {
  const { status, contentType, error, redirects } = answered;
  const hops = [...earlierHops, ...redirects];
  const download = sent.kind === "document" ? answered.download : undefined;
  return { ...sent, status, contentType, error, download, redirects: hops };
}
