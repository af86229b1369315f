import type { Handlers, LibraryMessages } from "../messages.ts";
import { read } from "../storage.ts";
import { setNotice } from "./notice.ts";
import { unsealedIds } from "./storage/recover.ts";
import { StoredRecording } from "./storage/stored-recording.ts";
import { release } from "./tabs/release.ts";
import { allTabs, announceChange, inTurn, type RecordedTab, saveTab } from "./tabs/tabs.ts";

export const library = {
  library: () =>
    inTurn(async () => {
      const unsealed = await unsealedIds();
      const all = Object.entries(await read("recording", [])).map(async ([id, stored]) => {
        const tab = tabWith(id);
        const { title, steps } = tab || unsealed.includes(id) ? (await takeOf(id)).outline : stored;
        return { id, title, steps: steps.length, updated: stored.updated, tabId: tab?.tabId };
      });
      return (await Promise.all(all))
        .filter(({ steps }) => steps > 0)
        .sort((one, other) => other.updated - one.updated);
    }),

  outline: ({ id }) => inTurn(async () => (await takeOf(id)).outline),

  open: ({ tabId, id }) =>
    inTurn(async () => {
      const holder = id === undefined ? undefined : tabWith(id);
      if (holder?.tabId === tabId) return;
      if (holder?.since !== undefined) throw new Error("Another tab is recording that one.");
      await setNotice("");
      if (holder) await release(holder.tabId);
      await release(tabId);
      if (id !== undefined) await saveTab({ tabId, stored: await StoredRecording.open(id) });
    }),

  rename: ({ id, title }) =>
    inTurn(async () => {
      await (await takeOf(id)).edit({ title });
      const tab = tabWith(id);
      if (tab) announceChange(tab.tabId);
    }),

  remove: ({ id }) =>
    inTurn(async () => {
      const tab = tabWith(id);
      if (tab) await release(tab.tabId);
      await StoredRecording.remove(id);
    }),
} satisfies Handlers<LibraryMessages>;

function tabWith(id: string): RecordedTab | undefined {
  return allTabs().find(({ stored }) => stored.id === id);
}

async function takeOf(id: string): Promise<StoredRecording> {
  return tabWith(id)?.stored ?? StoredRecording.open(id);
}
