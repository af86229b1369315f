import type { Request } from "../format.ts";
import type { JournalEntry, ReportMeta, VisitCause } from "./entries.ts";

/** What `timeline` infers from several entries together. */
type InferredEvent = Omit<ReportMeta, "key"> &
  (
    | /** The user navigated with the browser's own controls. */
    { kind: "visit"; url: string; cause: VisitCause }
    /** A script fetched this stored page and showed it at this URL. */
    | { kind: "rendering"; url: string; page: string; request: Request }
    /** Back or Forward showed a page without asking the server. */
    | { kind: "cached"; sameDocument?: boolean }
  );

export type TimelineEvent = JournalEntry | InferredEvent;

export function startsStep({ kind }: TimelineEvent): boolean {
  return kind === "visit" || kind === "gesture";
}
