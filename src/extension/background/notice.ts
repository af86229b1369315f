import browser from "webextension-polyfill";
import type { TabError } from "../tab-error.ts";

/** An error that belongs to no tab. Each tab without a recording shows it. */
export async function readNotice(): Promise<TabError | undefined> {
  const { notice } = await browser.storage.session.get("notice");
  return notice ? { message: String(notice) } : undefined;
}

/** An empty message removes the notice. */
export async function setNotice(message: string): Promise<void> {
  await browser.storage.session.set({ notice: message });
  await browser.action.setBadgeText({ text: message && "!" });
}
