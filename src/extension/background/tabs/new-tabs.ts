import browser from "webextension-polyfill";
import { acceptFrom } from "../intake/intake.ts";
import { whileRecording } from "../listeners.ts";
import { attachDebugger } from "../network/debugger.ts";
import { enqueue, recordingTab, recordingTabs, saveTab, tabNumber } from "./tabs.ts";

type Opening = browser.WebNavigation.OnCreatedNavigationTargetDetailsType;

/** A new tab's first request may be reported this long before the tab itself. */
const EARLY_MS = 2000;

/** Work for tabs that are not part of a recording yet, but may be about to join one. */
let earlyWork: { tabId: number; at: number; work(): Promise<void> }[] = [];

/** Records each tab and popup that a recorded page opens, as a part of its recording. */
export function watchNewTabs(): void {
  whileRecording(browser.webNavigation.onCreatedNavigationTarget, (opening) => {
    // Outside the queue, so that the debugger attaches before the tab's first response.
    const joined = joinRecording(opening);
    void enqueue(async () => {
      const tab = joined ?? joinRecording(opening);
      const { sourceTabId, tabId, url, timeStamp: at } = opening;
      const opened = tabNumber(tabId);
      if (!tab || !opened) return;
      await saveTab(tab);
      await acceptFrom(sourceTabId, { kind: "tab", key: `tab ${tabId}`, at, url, opened });
      for (const { work } of earlyWork.filter((one) => one.tabId === tabId)) await work();
    });
  });
}

/**
 * Like `enqueue`, but if the tab is not recorded yet, the work is held in case it joins a
 * recording.
 */
export function enqueueForTab(tabId: number, work: () => Promise<void>): Promise<void> {
  return enqueue(async () => {
    if (recordingTab(tabId)) return work();
    const at = Date.now();
    earlyWork = earlyWork.filter((one) => one.at > at - EARLY_MS);
    if (recordingTabs().length > 0) earlyWork.push({ tabId, at, work });
  });
}

function joinRecording({ sourceTabId, tabId }: Opening) {
  const tab = recordingTab(sourceTabId);
  if (!tab) return undefined;
  tab.opened = [...(tab.opened ?? []), tabId];
  // If this fails, the tab's pages are read from the DOM, and its steps get a warning.
  attachDebugger(tabId).catch(() => {});
  return tab;
}
