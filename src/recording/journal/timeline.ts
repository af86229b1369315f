import type { JournalEntry } from "./entries.ts";
import { withFetchedPages } from "./fetched-pages.ts";
import { findGaps } from "./gaps.ts";
import { inferNavigations } from "./navigations.ts";
import { trailingScriptInput } from "./script-input.ts";
import { mergeWorkerRequests } from "./service-worker.ts";
import { startsStep, type TimelineEvent } from "./timeline-event.ts";

/** How soon after a tentative gesture the page must react for the gesture to count. */
const REACTION_MS = 500;

/** Sorts the journal by time, adds the user's navigations, and drops gestures that did nothing. */
export function timeline(journal: JournalEntry[]): TimelineEvent[] {
  const ignored = new Set<JournalEntry>(trailingScriptInput(journal));
  const entries = mergeWorkerRequests(journal.filter((entry) => !ignored.has(entry)).sort(byTime));
  const events = [...byTab(entries).flatMap(inferNavigations), ...entries].sort(byTime);
  const kept = events.filter(
    (event, index) => event.kind !== "gesture" || !event.tentative || hadEffect(events, index),
  );
  const restart = entries.findLast((entry) => entry.kind === "gap" && entry.end !== "orderly");
  const gaps = restart ? byTab(events).flatMap((tab) => findGaps(tab, restart.at)) : [];
  return [...byTab(kept).flatMap(withFetchedPages), ...gaps].sort(byTime);
}

function byTab<T extends TimelineEvent>(events: T[]): T[][] {
  const tabs = new Set(events.map(({ tab }) => tab));
  return [...tabs].map((tab) => events.filter((event) => event.tab === tab));
}

/** Within one millisecond, a gesture or visit sorts before its effects. */
function byTime(one: TimelineEvent, other: TimelineEvent): number {
  const rank = (event: TimelineEvent) => (startsStep(event) ? 0 : 1);
  return Math.floor(one.at) - Math.floor(other.at) || rank(one) - rank(other) || one.at - other.at;
}

/** Whether the page reacted to the gesture at `index`. */
function hadEffect(events: TimelineEvent[], index: number): boolean {
  const deadline = (events[index]?.at ?? 0) + REACTION_MS;
  for (let position = index + 1; ; position++) {
    const next = events[position];
    if (!next || next.at > deadline || startsStep(next)) return false;
    if (next.kind === "request" && next.prefetch) continue;
    if (["request", "dialog", "tab", "close"].includes(next.kind)) return true;
    // A debounced change event and a redirect by the server both result from an earlier gesture.
    if (next.kind === "live") {
      const { event } = next;
      if (event.kind === "event" ? event.type !== "change" : event.by === "client") return true;
    }
  }
}
