import browser from "webextension-polyfill";
import { acceptFrom } from "../intake/intake.ts";
import { whileRecording } from "../listeners.ts";
import { attachDebugger } from "../network/debugger.ts";
import { enqueue, recordingTab, recordingTabs, saveTab, tabNumber } from "./tabs.ts";

type Opening = browser.WebNavigation.OnCreatedNavigationTargetDetailsType;

/** How long before the news of a tab its first request may be reported. */
const EARLY_MS = 2000;

/** Work about tabs that nothing records yet. */
let early: { tabId: number; at: number; work(): Promise<void> }[] = [];

/** Records each tab and popup that a recorded page opens, as a part of its recording. */
export function watchNewTabs(): void {
  whileRecording(browser.webNavigation.onCreatedNavigationTarget, (opening) => {
    // Not in turn: the tab's first response does not wait.
    const adopted = adopt(opening);
    void enqueue(async () => {
      const tab = adopted ?? adopt(opening);
      const { sourceTabId, tabId, url, timeStamp: at } = opening;
      const opened = tabNumber(tabId);
      if (!tab || !opened) return;
      await saveTab(tab);
      await acceptFrom(sourceTabId, { kind: "tab", key: `tab ${tabId}`, at, url, opened });
      for (const { work } of early.filter((one) => one.tabId === tabId)) await work();
    });
  });
}

/** Like `enqueue`, for work about a tab that may be about to join a recording. */
export function enqueueForTab(tabId: number, work: () => Promise<void>): Promise<void> {
  return enqueue(async () => {
    if (recordingTab(tabId)) return work();
    const at = Date.now();
    early = early.filter((one) => one.at > at - EARLY_MS);
    if (recordingTabs().length > 0) early.push({ tabId, at, work });
  });
}

function adopt({ sourceTabId, tabId }: Opening) {
  const tab = recordingTab(sourceTabId);
  if (!tab) return undefined;
  tab.opened = [...(tab.opened ?? []), tabId];
  // If this fails, the DOM stands in for the tab's pages, and the steps say so.
  attachDebugger(tabId).catch(() => {});
  return tab;
}
