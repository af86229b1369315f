import browser from "webextension-polyfill";
import type { TabError } from "../messages.ts";

/** A error that belongs to no tab. Each tab without a recording shows it. */
export async function readNotice(): Promise<TabError | undefined> {
  const { notice } = await browser.storage.session.get("notice");
  return notice ? { message: String(notice) } : undefined;
}

/** An empty message takes the notice away. */
export async function setNotice(message: string): Promise<void> {
  await browser.storage.session.set({ notice: message });
  await browser.action.setBadgeText({ text: message && "!" });
}
