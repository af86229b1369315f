import { sendToTab } from "../messages.ts";
import { drainInbox } from "./intake.ts";
import { forgetOpened, stopRecording } from "./stop.ts";
import { forgetTab, tabOf } from "./tabs.ts";
import { Take } from "./take.ts";

/** Parts a tab from its recording, which stays in storage if it has steps. */
export async function release(tabId: number): Promise<Take | undefined> {
  const tab = tabOf(tabId);
  if (!tab) return undefined;
  await drainInbox();
  if (tab.since !== undefined) await stopRecording(tab);
  void sendToTab(tabId, "suspend", { forGood: true });
  forgetOpened(tab);
  await forgetTab(tabId);
  if (tab.take.outline.steps.length === 0) await Take.remove(tab.take.id);
  return tab.take;
}

export async function closeTab(tabId: number): Promise<void> {
  const tab = tabOf(tabId);
  if (tab?.since !== undefined) await tab.take.noteGap("orderly");
  await release(tabId);
}
