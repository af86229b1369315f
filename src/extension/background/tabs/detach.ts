import { sendToTab } from "../../messages.ts";
import { drainInbox } from "../intake/intake.ts";
import { StoredRecording } from "../storage/stored-recording.ts";
import { forgetOpened, stopRecording } from "./stop.ts";
import { forgetTab, tabOf } from "./tabs.ts";

/** Stops the tab's recording and takes it out of the tab. It stays in storage if it has steps. */
export async function detachRecording(tabId: number): Promise<void> {
  const tab = tabOf(tabId);
  if (!tab) return;
  await drainInbox();
  if (tab.since !== undefined) await stopRecording(tab);
  void sendToTab(tabId, "suspend", { forGood: true });
  forgetOpened(tab);
  await forgetTab(tabId);
  if (tab.stored.outline.steps.length === 0) await StoredRecording.remove(tab.stored.id);
}

export async function closeTab(tabId: number): Promise<void> {
  const tab = tabOf(tabId);
  if (tab?.since !== undefined) await tab.stored.noteGap("orderly");
  await detachRecording(tabId);
}
