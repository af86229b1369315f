import { trailingScriptInputNotice } from "../../../recording/journal/script-input.ts";
import { sendToTab } from "../../messages.ts";
import type { TabError } from "../../tab-error.ts";
import { detachDebugger } from "../network/debugger.ts";
import { syncScripts } from "./scripts.ts";
import { type RecordedTab, saveTab, tabOf } from "./tabs.ts";

/** Stops watching the tab, and saves the steps recorded so far. */
export async function stopRecording(tab: RecordedTab, error?: TabError): Promise<void> {
  const tabIds = [tab.tabId, ...(tab.opened ?? [])];
  tab.since = undefined;
  tab.error = error ?? trailingScriptInputNotice(tab.stored.entries);
  // Not awaited: a page that shows a dialog does not answer.
  for (const tabId of tabIds) void sendToTab(tabId, "suspend", { forGood: false });
  await saveTab(tab);
  await Promise.all([...tabIds.map(detachDebugger), syncScripts()]);
  // If storage is full the journal stays, and still yields the same steps.
  await tab.stored.flushJournal().catch(console.error);
}

/** Removes from the recording the tabs that its pages opened. They will not be resumed. */
export function forgetOpened(tab: RecordedTab): void {
  for (const tabId of tab.opened ?? []) {
    if (!tabOf(tabId)) void sendToTab(tabId, "suspend", { forGood: true });
  }
  tab.opened = undefined;
}

/** Does nothing to a tab that is not replaying. */
export async function stopReplay(tabId: number | undefined): Promise<void> {
  const tab = tabOf(tabId);
  if (tab?.stored.replaying && tab.since !== undefined) await stopRecording(tab);
}
