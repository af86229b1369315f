import type { Miss } from "../../live/transcript.ts";
import type { Report } from "../../recording/journal.ts";
import type { Parcel } from "../messages.ts";
import { erase, read } from "../storage.ts";
import { queueView } from "./live-pages.ts";
import { stopRecording } from "./stop.ts";
import {
  allTabs,
  announceChange,
  inTurn,
  type RecordedTab,
  recordingTab,
  tabNumber,
} from "./tabs.ts";

/** Adds a report to a tab's recording. One that cannot be kept stops it, so no gap goes unseen. */
async function accept(tab: RecordedTab, report: Report, revision?: number): Promise<void> {
  if (tab.since === undefined || report.at < tab.since) return;
  try {
    await tab.take.add(report, revision);
    if (!tab.take.rehearsing) announceChange(tab.tabId);
  } catch (error) {
    const cause = (error as Error).message;
    await stopRecording(tab, {
      message: `Recording stopped: ${cause}. The steps so far are kept.`,
    });
  }
}

/** Adds a report about any tab to the recording that follows it, if one does. */
export async function acceptFrom(
  tabId: number | undefined,
  report: Report,
  revision?: number,
): Promise<void> {
  const tab = recordingTab(tabId);
  if (tab) await accept(tab, { ...report, tab: tabNumber(tabId) }, revision);
}

/** Waits for its own turn. */
export function acceptParcel(
  tabId: number | undefined,
  { report, revision, copy }: Parcel,
): Promise<Miss | undefined> {
  const read = "transcript" in report ? queueView(tabId, report) : () => report;
  return inTurn(async () => {
    const ready = read();
    if (typeof ready !== "object") return ready;
    // A view that is sent again must not replace a newer one.
    await acceptFrom(tabId, ready, ready.kind === "view" ? ready.serial : revision);
    if (copy) await erase("inbox", [], [copy]);
    return undefined;
  });
}

/** Takes in the copies of reports whose messages may have been lost. */
export async function drainInbox(): Promise<void> {
  const copies = await read("inbox", []);
  const inOrder = Object.values(copies).sort((one, other) => one.report.at - other.report.at);
  for (const { report, revision, recordingId, loadUrl } of inOrder) {
    const tab = allTabs().find((one) =>
      recordingId ? one.take.id === recordingId : lastLoaded(one, loadUrl, report.at),
    );
    const known = tab?.take.entry(report.key)?.revision ?? 0;
    if (tab && revision > known) await accept(tab, report, revision);
  }
  await erase("inbox", [], Object.keys(copies));
}

function lastLoaded({ take }: RecordedTab, url: string, before: number): boolean {
  const load = take.entries.findLast(
    (entry) => entry.kind === "body" && !entry.fetched && entry.at <= before,
  );
  return load?.kind === "body" && load.url.split(/[?#]/)[0] === url;
}
