import { trailingScriptInputNotice } from "../../../recording/journal/script-input.ts";
import { sendToTab, type TabError } from "../../messages.ts";
import { detachDebugger } from "../network/debugger.ts";
import { syncScripts } from "./scripts.ts";
import { type RecordedTab, saveTab, tabOf } from "./tabs.ts";

/** Lets go of the tab and finishes the steps so far. */
export async function stopRecording(tab: RecordedTab, error?: TabError): Promise<void> {
  const tabIds = [tab.tabId, ...(tab.opened ?? [])];
  tab.since = undefined;
  tab.error = error ?? trailingScriptInputNotice(tab.stored.entries);
  // Not awaited: a page that shows a dialog does not answer.
  for (const tabId of tabIds) void sendToTab(tabId, "suspend", { forGood: false });
  await saveTab(tab);
  await Promise.all([...tabIds.map(detachDebugger), syncScripts()]);
  // Where storage has no room, the journal stays, and gives the same steps.
  await tab.stored.flushJournal().catch(console.error);
}

/** Lets go for good of the tabs that its pages have opened. */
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
