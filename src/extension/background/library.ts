import type { Handlers, LibraryMessages } from "../messages.ts";
import { read } from "../storage.ts";
import { setNotice } from "./notice.ts";
import { idsWithJournal } from "./storage/recover.ts";
import { StoredRecording } from "./storage/stored-recording.ts";
import { detachRecording } from "./tabs/detach.ts";
import { allTabs, announceChange, enqueue, type RecordedTab, saveTab } from "./tabs/tabs.ts";

export const library = {
  library: () =>
    enqueue(async () => {
      const withJournal = await idsWithJournal();
      const all = Object.entries(await read("recording", [])).map(async ([id, stored]) => {
        const tab = tabWith(id);
        const { title, steps } =
          tab || withJournal.includes(id) ? (await recordingWith(id)).outline : stored;
        return { id, title, steps: steps.length, updated: stored.updated, tabId: tab?.tabId };
      });
      return (await Promise.all(all))
        .filter(({ steps }) => steps > 0)
        .sort((one, other) => other.updated - one.updated);
    }),

  outline: ({ id }) => enqueue(async () => (await recordingWith(id)).outline),

  open: ({ tabId, id }) =>
    enqueue(async () => {
      const holder = id === undefined ? undefined : tabWith(id);
      if (holder?.tabId === tabId) return;
      if (holder?.since !== undefined) throw new Error("Another tab is recording that one.");
      await setNotice("");
      if (holder) await detachRecording(holder.tabId);
      await detachRecording(tabId);
      if (id !== undefined) await saveTab({ tabId, stored: await StoredRecording.open(id) });
    }),

  rename: ({ id, title }) =>
    enqueue(async () => {
      await (await recordingWith(id)).edit({ title });
      const tab = tabWith(id);
      if (tab) announceChange(tab.tabId);
    }),

  remove: ({ id }) =>
    enqueue(async () => {
      const tab = tabWith(id);
      if (tab) await detachRecording(tab.tabId);
      await StoredRecording.remove(id);
    }),
} satisfies Handlers<LibraryMessages>;

function tabWith(id: string): RecordedTab | undefined {
  return allTabs().find(({ stored }) => stored.id === id);
}

async function recordingWith(id: string): Promise<StoredRecording> {
  return tabWith(id)?.stored ?? StoredRecording.open(id);
}
