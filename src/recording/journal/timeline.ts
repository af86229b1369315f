import {
  CLOCK_SLACK_MS,
  finalUrl,
  isSameDocumentUrl,
  type JournalEntry,
  type ReportMeta,
  type RequestReport,
  type VisitCause,
} from "./entries.ts";
import { type Rendering, withFetchedPages } from "./fetched-pages.ts";
import { missedMoments } from "./gaps.ts";
import { trailingScriptInput } from "./script-input.ts";

type Visit = Omit<ReportMeta, "key"> & { kind: "visit"; url: string; cause: VisitCause };
export type TimelineEvent = JournalEntry | Visit | Rendering;

/** How soon the page must react for a tentative gesture to count as the cause. */
const REACTION_MS = 500;
/** How soon a navigation must begin to be the one that a script asked for. */
const MOVE_MS = 2000;
/** How long after the page the browser may tell of a move within a document. */
const POP_MS = 500;

/** The journal in order of time, with the person's own navigations marked and idle gestures gone. */
export function timeline(journal: JournalEntry[]): TimelineEvent[] {
  const unclaimed = new Set<JournalEntry>(trailingScriptInput(journal));
  const entries = journal.filter((entry) => !unclaimed.has(entry)).sort(byTime);
  const moments = [...byTab(entries).flatMap(navigations), ...entries].sort(byTime);
  const kept = moments.filter(
    (moment, index) => moment.kind !== "gesture" || !moment.tentative || hadEffect(moments, index),
  );
  const restart = entries.findLast((entry) => entry.kind === "gap" && entry.end !== "orderly");
  const missed = restart ? byTab(moments).flatMap((tab) => missedMoments(tab, restart.at)) : [];
  return [...byTab(kept).flatMap(withFetchedPages), ...missed].sort(byTime);
}

function byTab<T extends TimelineEvent>(moments: T[]): T[][] {
  const tabs = new Set(moments.map(({ tab }) => tab));
  return [...tabs].map((tab) => moments.filter((moment) => moment.tab === tab));
}

/** Within one millisecond, a cause goes before its effects. */
function byTime(one: TimelineEvent, other: TimelineEvent): number {
  const rank = ({ kind }: TimelineEvent) => (kind === "visit" || kind === "gesture" ? 0 : 1);
  return Math.floor(one.at) - Math.floor(other.at) || rank(one) - rank(other) || one.at - other.at;
}

function navigations(entries: JournalEntry[]): TimelineEvent[] {
  const found: TimelineEvent[] = [];
  const visits = new Map<ReportMeta & RequestReport, VisitCause>();
  let uncommitted: (ReportMeta & RequestReport)[] = [];
  let moveAt = -Infinity;
  let poppedAt = -Infinity;

  for (const entry of entries) {
    if (entry.kind === "move") moveAt = entry.at;
    if (entry.kind === "popped") poppedAt = entry.at;
    if (entry.kind === "gesture") poppedAt = -Infinity;
    if (entry.kind === "request" && entry.request.kind === "document") {
      uncommitted.push(entry);
      if (entry.byPerson) visits.set(entry, "address");
    }
    if (entry.kind !== "commit") continue;
    const { url, cause, key, at, tab, sameDocument } = entry;
    const exchange = sameDocument
      ? undefined
      : uncommitted.findLast(({ request }) => isSameDocumentUrl(finalUrl(request), url));
    if (!sameDocument) uncommitted = [];
    const byScript = cause !== "address" && (exchange ?? entry).at < moveAt + MOVE_MS;
    if (cause || !sameDocument) moveAt = -Infinity;
    // The restored page may report before the browser does.
    const begunAt = sameDocument && at < poppedAt + POP_MS ? poppedAt - 1 : at - CLOCK_SLACK_MS;
    poppedAt = -Infinity;

    const request = { kind: "document" as const, method: "GET", url, redirects: [] };
    if (byScript && exchange) visits.delete(exchange);
    else if (byScript && cause) {
      const restored = { ...request, status: 200 };
      found.push({ kind: "request", key, at, tab, request: restored, restored: true });
    } else if (cause && exchange) visits.set(exchange, cause);
    else if (cause) found.push({ kind: "visit", at: begunAt, tab, url, cause });
    else if (!exchange && !sameDocument) {
      // A host that we may not watch, or a service worker, answered. The URL is all we know.
      found.push({ kind: "request", key, at, tab, request });
    }
  }
  for (const [{ at, tab, request }, cause] of visits) {
    found.push({ kind: "visit", at, tab, url: request.url, cause });
  }
  return found;
}

function hadEffect(moments: TimelineEvent[], index: number): boolean {
  const deadline = (moments[index]?.at ?? 0) + REACTION_MS;
  for (let next = index + 1; ; next++) {
    const moment = moments[next];
    if (!moment || moment.at > deadline) return false;
    if (moment.kind === "gesture" || moment.kind === "visit") return false;
    if (moment.kind === "request" && moment.prefetch) continue;
    if (["request", "dialog", "tab", "close"].includes(moment.kind)) return true;
    // A change event is the debounced echo of typing, and the server's moves echo an earlier event.
    if (moment.kind === "live") {
      const { event } = moment;
      if (event.kind === "event" ? event.type !== "change" : event.by === "client") return true;
    }
  }
}
