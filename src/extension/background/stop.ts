import { type Problem, sendToTab } from "../messages.ts";
import { detachDebugger } from "./debugger.ts";
import { syncScripts } from "./scripts.ts";
import { type RecordedTab, saveTab } from "./tabs.ts";

/** Lets go of the tab and finishes the steps so far. */
export async function stopRecording(tab: RecordedTab, problem?: Problem): Promise<void> {
  tab.since = undefined;
  tab.problem = problem;
  // Not awaited: a page that shows a dialog does not answer.
  void sendToTab(tab.tabId, "suspend", { forGood: false });
  await saveTab(tab);
  await Promise.all([detachDebugger(tab.tabId), syncScripts()]);
  await tab.take.seal();
}
