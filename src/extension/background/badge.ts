import browser from "webextension-polyfill";
import { whileRecording } from "./listeners.ts";
import { onChange, recordingTab, tabOf, whenRestored } from "./tabs/tabs.ts";

/** Marks the toolbar button of each tab that is recording, or has an error. */
export function watchBadge(): void {
  onChange(updateBadge);
  // Browsers clear a tab's badge when it navigates.
  whileRecording(browser.webNavigation.onCommitted, async ({ tabId, frameId }) => {
    await whenRestored;
    if (frameId === 0 && recordingTab(tabId)) updateBadge(tabId);
  });
  void browser.action.setBadgeBackgroundColor({ color: "#c5221f" });
  void browser.action.setBadgeTextColor({ color: "#ffffff" });
}

function updateBadge(tabId: number): void {
  const stored = recordingTab(tabId)?.stored;
  const mark = stored && !stored.replaying ? "REC" : "";
  // It fails if the tab has just closed.
  browser.action.setBadgeText({ tabId, text: tabOf(tabId)?.error ? "!" : mark }).catch(() => {});
}
