import { titleOf } from "../../export/names.ts";
import type { Handlers, LibraryMessages, Outline, RecordingSummary } from "../messages.ts";
import { read } from "../storage.ts";
import { setNotice } from "./notice.ts";
import { eraseExpired, eraseFromBin, moveToBin, readBin, restoreFromBin } from "./storage/bin.ts";
import { idsWithJournal } from "./storage/recover.ts";
import { StoredRecording } from "./storage/stored-recording.ts";
import { detachRecording } from "./tabs/detach.ts";
import { announceChange, enqueue, saveTab, tabWith } from "./tabs/tabs.ts";

export const library = {
  library: () => enqueue(listRecordings),

  outline: ({ id }) => enqueue(async () => (await findRecording(id)).outline),

  open: ({ tabId, id }) =>
    enqueue(async () => {
      const holder = id === undefined ? undefined : tabWith(id);
      if (holder?.tabId === tabId) return;
      if (holder?.since !== undefined) {
        throw new Error("Another tab is still recording this. Pause it there first.");
      }
      const stored = id === undefined ? undefined : await findRecording(id);
      await setNotice("");
      if (holder) await detachRecording(holder.tabId);
      await detachRecording(tabId);
      if (!stored) return;
      await restoreFromBin(stored.id);
      await saveTab({ tabId, stored });
    }),

  rename: ({ id, title }) =>
    enqueue(async () => {
      await (await findRecording(id)).setTitle(title);
      const tab = tabWith(id);
      if (tab) announceChange(tab.tabId);
    }),

  remove: ({ id }) =>
    enqueue(async () => {
      await moveToBin(id);
      const tab = tabWith(id);
      if (tab) await detachRecording(tab.tabId);
    }),

  restore: ({ id }) => enqueue(() => restoreFromBin(id)),
  erase: ({ ids }) => enqueue(() => eraseFromBin(ids)),
} satisfies Handlers<LibraryMessages>;

/** Throws if the recording has been cleared or erased since the view listed it. */
async function findRecording(id: string): Promise<StoredRecording> {
  const stored = tabWith(id)?.stored ?? (await StoredRecording.open(id));
  if (stored.outline.steps.length === 0) throw new Error("That recording no longer exists.");
  return stored;
}

/** Newest first. */
async function listRecordings(): Promise<RecordingSummary[]> {
  await eraseExpired().catch(console.error);
  const [withJournal, bin] = [await idsWithJournal(), await readBin()];
  const summaries = Object.entries(await read("recording", [])).map(async ([id, item]) => {
    // The stored item lacks the steps that are still in the journal.
    const stored =
      tabWith(id)?.stored ??
      (withJournal.includes(id) ? await StoredRecording.open(id) : undefined);
    const state = { updated: item.updated, deleted: bin[id] };
    return { id, ...summarize(stored?.outline ?? item), ...state };
  });
  return (await Promise.all(summaries))
    .filter(({ steps }) => steps > 0)
    .sort((one, other) => other.updated - one.updated);
}

function summarize(outline: Outline) {
  const [first] = outline.steps;
  return {
    title: outline.title,
    defaultTitle: titleOf({ ...outline, title: "", pages: {} }),
    site: first && URL.parse(first.type === "visit" ? first.url : first.before.url)?.host,
    steps: outline.steps.length,
  };
}
