import { type Problem, sendToTab } from "../messages.ts";
import { detachDebugger } from "./debugger.ts";
import { syncScripts } from "./scripts.ts";
import { type RecordedTab, saveTab, tabOf } from "./tabs.ts";

/** Lets go of the tab and finishes the steps so far. */
export async function stopRecording(tab: RecordedTab, problem?: Problem): Promise<void> {
  const { opened = [] } = tab;
  tab.since = undefined;
  tab.opened = undefined;
  tab.problem = problem;
  // Not awaited: a page that shows a dialog does not answer.
  void sendToTab(tab.tabId, "suspend", { forGood: false });
  for (const tabId of opened) void sendToTab(tabId, "suspend", { forGood: true });
  await saveTab(tab);
  await Promise.all([...[tab.tabId, ...opened].map(detachDebugger), syncScripts()]);
  await tab.take.seal();
}

/** Does nothing to a tab that is not replaying. */
export async function stopReplay(tabId: number): Promise<void> {
  const tab = tabOf(tabId);
  if (tab?.take.rehearsing && tab.since !== undefined) await stopRecording(tab);
}
