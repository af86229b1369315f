import browser from "webextension-polyfill";
import { namesUnder } from "../../storage.ts";
import { emptyInbox } from "../intake/inbox.ts";
import { drainInbox } from "../intake/intake.ts";
import { setNotice } from "../notice.ts";
import { closeTab } from "../tabs/detach.ts";
import { allTabs, announceChange, recordingTabs, saveTabs, whenRestored } from "../tabs/tabs.ts";
import { eraseExpired } from "./bin.ts";
import { StoredRecording } from "./stored-recording.ts";

/** The background's first work: to make good what it missed while it was not running. */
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

/** The stored recordings with a journal that has not become steps. Bodies alone stay for good. */
export async function idsWithJournal(): Promise<string[]> {
  const names = (await namesUnder("entry", [])).filter((name) => !/\/body | dom$/.test(name));
  return [...new Set(names.map((name) => name.slice(0, name.indexOf("/"))))];
}

/** The browser or the extension has just started, and may have been recording when it ended. */
async function finishInterrupted(): Promise<void> {
  const recordings = await Promise.all(
    (await idsWithJournal()).map((id) => StoredRecording.open(id)),
  );
  // Full storage may have kept the journal and the copies of steps that are finished.
  const unfinished = recordings.filter(({ entries }) =>
    entries.some(({ kind }) => kind !== "body"),
  );
  // What storage has no room for is lost with the last step's effect, and the notice covers that.
  await emptyInbox(unfinished, (stored, report, revision) =>
    stored.add(report, revision).catch(() => {}),
  ).catch(console.error);
  if (recordings.some((stored) => !stored.replaying && stored.recorded.length > 0)) {
    await setNotice(
      "Recording stopped when the browser closed or the extension was reloaded. The steps up to then are under Recordings in the panel.",
    );
  }
  for (const stored of recordings) {
    await stored.noteGap("abrupt");
    await stored.flushJournal().catch(console.error);
  }
}
