import browser from "webextension-polyfill";
import { namesUnder } from "../../storage.ts";
import { emptyInbox } from "../intake/inbox.ts";
import { drainInbox } from "../intake/intake.ts";
import { setNotice } from "../notice.ts";
import { closeTab } from "../tabs/detach.ts";
import { allTabs, announceChange, recordingTabs, saveTabs, whenRestored } from "../tabs/tabs.ts";
import { eraseExpired } from "./bin.ts";
import { StoredRecording } from "./stored-recording.ts";

/** Runs when the background starts, to catch up on what happened while it was stopped. */
export async function recover(): Promise<void> {
  if ((await whenRestored) === "fresh") {
    await finishInterrupted().finally(saveTabs);
    await eraseExpired().catch(console.error);
  }
  for (const { stored } of recordingTabs()) await stored.noteGap();
  await drainInbox();
  for (const { tabId } of recordingTabs()) announceChange(tabId);
  const open = new Set((await browser.tabs.query({})).map(({ id }) => id));
  for (const { tabId } of allTabs()) if (!open.has(tabId)) await closeTab(tabId);
}

/**
 * The recordings whose journal has not been flushed. Response bodies stay after a flush, so they do
 * not count.
 */
export async function idsWithJournal(): Promise<string[]> {
  const names = (await namesUnder("entry", [])).filter(
    (name) => !/\/(body|page) | dom$/.test(name),
  );
  return [...new Set(names.map((name) => name.slice(0, name.indexOf("/"))))];
}

/** Saves the steps of recordings that were running when the browser or the extension last ended. */
async function finishInterrupted(): Promise<void> {
  const recordings = await Promise.all(
    (await idsWithJournal()).map((id) => StoredRecording.open(id)),
  );
  // After a flush on full storage, the inbox may still hold reports that are already steps.
  const unfinished = recordings.filter(({ entries }) =>
    entries.some(({ kind }) => kind !== "body"),
  );
  // A report that storage has no room for is dropped. The last step's warning covers that.
  await emptyInbox(unfinished, (stored, report, revision) =>
    stored.add(report, revision).catch(() => {}),
  ).catch(console.error);
  if (recordings.some((stored) => !stored.replaying && stored.recorded.length > 0)) {
    await setNotice(
      "Recording stopped when the browser closed or the extension was reloaded. The steps recorded until then are under Recordings in the panel.",
    );
  }
  for (const stored of recordings) {
    await stored.noteGap("abrupt");
    await stored.flushJournal().catch(console.error);
  }
}
