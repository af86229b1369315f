import type { RenderFailure } from "../../../live/transcript.ts";
import type { Report } from "../../../recording/journal/entries.ts";
import { withNamedSecret } from "../../../recording/secrets/mask-report.ts";
import type { ReportMessage } from "../../messages.ts";
import { readSettings, secretFieldsOf } from "../../settings.ts";
import { eraseIfRoom } from "../../storage.ts";
import { stopRecording } from "../tabs/stop.ts";
import {
  announceChange,
  enqueue,
  type RecordedTab,
  recordingTab,
  recordingTabs,
  tabNumber,
} from "../tabs/tabs.ts";
import { assembleSoon } from "./assemble-soon.ts";
import { emptyInbox } from "./inbox.ts";
import { queueView } from "./live-pages.ts";

/** Adds a report to a tab's recording. If that fails, recording stops, so no step is silently lost. */
async function accept(tab: RecordedTab, report: Report, revision?: number): Promise<void> {
  if (tab.since === undefined || report.at < tab.since) return;
  try {
    await tab.stored.add(report, revision);
    assembleSoon(tab.stored);
    if (!tab.stored.replaying) announceChange(tab.tabId);
  } catch (error) {
    await stopWithError(error as Error, tab);
  }
}

async function stopWithError({ message }: Error, tab: RecordedTab): Promise<void> {
  await tab.stored.noteGap("abrupt");
  await stopRecording(tab, {
    message: `Recording stopped: ${message}. The steps so far are kept.`,
  });
}

/** Adds a report to the recording of its tab, if that tab is being recorded. */
export async function acceptFrom(
  tabId: number | undefined,
  report: Report,
  revision?: number,
): Promise<void> {
  const tab = recordingTab(tabId);
  if (tab) await accept(tab, { ...report, tab: tabNumber(tabId) }, revision);
}

/** Handles a content script's report. Unlike `acceptFrom`, it queues its own work. */
export function acceptMessage(
  tabId: number | undefined,
  { report, revision, copy, unsure }: ReportMessage,
): Promise<RenderFailure | undefined> {
  const read = "transcript" in report ? queueView(tabId, report) : () => report;
  return enqueue(async () => {
    const ready = read();
    if (typeof ready !== "object") return ready;
    const marked = unsure ? withNamedSecret(ready, secretFieldsOf(await readSettings())) : ready;
    // A view that is sent again must not replace a newer one.
    await acceptFrom(tabId, marked, ready.kind === "view" ? ready.serial : revision);
    // If this fails, or the copy is written later, the next `drainInbox` removes it.
    if (copy) await eraseIfRoom("inbox", copy);
    return undefined;
  });
}

/** Adds the reports in the inbox whose messages were lost. */
export function drainInbox(): Promise<void> {
  const tabs = new Map(recordingTabs().map((tab) => [tab.stored, tab]));
  return emptyInbox([...tabs.keys()], async (stored, report, revision) => {
    const tab = tabs.get(stored);
    if (tab) await accept(tab, report, revision);
  }).catch(async (error) => {
    // If recording went on, a copy that could not be erased would become a duplicate step.
    for (const tab of recordingTabs()) await stopWithError(error, tab);
  });
}
