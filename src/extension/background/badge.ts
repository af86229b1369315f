import browser from "webextension-polyfill";
import { onChange, recordingTab, whenRestored } from "./tabs.ts";

/** Marks the toolbar button of each tab that is recording. */
export function watchBadge(): void {
  onChange(paint);
  // Browsers clear a tab's badge when it navigates.
  browser.webNavigation.onCommitted.addListener(async ({ tabId, frameId }) => {
    await whenRestored;
    if (frameId === 0 && recordingTab(tabId)) paint(tabId);
  });
  void browser.action.setBadgeBackgroundColor({ color: "#c5221f" });
  void browser.action.setBadgeTextColor({ color: "#ffffff" });
}

function paint(tabId: number): void {
  const take = recordingTab(tabId)?.take;
  // It fails if the tab has just closed.
  browser.action
    .setBadgeText({ tabId, text: take && !take.rehearsing ? "REC" : "" })
    .catch(() => {});
}
