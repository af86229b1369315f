import { finalUrl, type JournalEntry, type Report } from "../../../recording/journal/entries.ts";
import { erase, read, type Stored } from "../../storage.ts";
import type { StoredRecording } from "../storage/stored-recording.ts";

/** The most that the page's and the browser's timestamps for one event normally differ. */
const NEAR_MS = 1000;
/** The limit when the browser timestamps its report only after the background has woken. */
const LATE_MS = 5000;
/** How long a copy with no known recording is kept, in case the browser's reports are late. */
const KEEP_MS = 10_000;

type Copy = Stored["inbox"];

/** Empties the inbox that `Outbox` writes. Calls `keep` for each report whose message was lost. */
export async function emptyInbox(
  recordings: StoredRecording[],
  keep: (stored: StoredRecording, report: Report, revision: number) => Promise<void>,
): Promise<void> {
  const copies = Object.entries(await read("inbox", []));
  copies.sort(([, one], [, other]) => one.report.at - other.report.at);
  const done: string[] = [];
  for (const [name, copy] of copies) {
    const { report, revision, recordingId } = copy;
    const { stored, tab } = recordingId
      ? { stored: recordings.find(({ id }) => id === recordingId), tab: report.tab }
      : guessOwner(copy, recordings);
    const known = stored?.entry(report.key)?.revision ?? 0;
    if (stored && revision > known) await keep(stored, { ...report, tab }, revision);
    const mayFindOwner = !recordingId && recordings.length > 0 && Date.now() < report.at + KEEP_MS;
    if (stored || !mayFindOwner) done.push(name);
  }
  if (done.length > 0) await erase("inbox", [], done);
}

/**
 * Guesses the recording of a page that unloaded before the background told it: the one that loaded
 * this page at that time, or else the one that loaded another page just afterwards.
 */
function guessOwner(
  { report, loadUrl, loadedAt = report.at }: Copy,
  recordings: StoredRecording[],
): { stored?: StoredRecording; tab?: number } {
  const loads = recordings.flatMap((stored) =>
    stored.entries.flatMap((entry) => {
      const url = loadedUrl(entry)?.split(/[?#]/)[0];
      return url ? [{ stored, tab: entry.tab, at: entry.at, url }] : [];
    }),
  );
  const nearest = (among: typeof loads, to: number, within: number) =>
    among
      .filter(({ at }) => Math.abs(at - to) < within)
      .sort((one, other) => Math.abs(one.at - to) - Math.abs(other.at - to))[0];
  const same = loads.filter(({ url }) => url === loadUrl);
  const later = loads.filter(({ at }) => at >= report.at);
  return nearest(same, loadedAt, LATE_MS) ?? nearest(later, report.at, NEAR_MS) ?? {};
}

function loadedUrl(entry: JournalEntry): string | undefined {
  if (entry.kind === "commit" || entry.kind === "body") return entry.url;
  const isLoad = entry.kind === "request" && (entry.request.kind === "document" || entry.inFrame);
  return isLoad ? finalUrl(entry.request) : undefined;
}
