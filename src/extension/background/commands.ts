import { type Handlers, sendToTab, type TabState, type ViewMessages } from "../messages.ts";
import { read } from "../storage.ts";
import { askForAccess } from "./access.ts";
import { drainInbox } from "./intake.ts";
import { isViewDue } from "./live-pages.ts";
import { ensureTab, startRecording, urlOf } from "./start.ts";
import { forgetOpened, stopRecording, stopReplay } from "./stop.ts";
import {
  allTabs,
  announceChange,
  forgetTab,
  inTurn,
  type RecordedTab,
  recordingTab,
  saveTab,
  tabOf,
} from "./tabs.ts";
import { Take } from "./take.ts";

/** Pause waits this long for the page that the last step is still loading. */
const SETTLE_MS = 8000;
const SETTLE_POLL_MS = 50;

export const commands = {
  state: ({ tabId }) => inTurn(() => stateOf(tabId)),
  record: ({ tabId, ...options }) => inTurn(() => startRecording(tabId, options)),
  askForAccess: ({ origin }) => askForAccess(origin),

  async pause({ tabId }) {
    await settle(tabId);
    await inTurn(async () => {
      await drainInbox();
      const tab = recordingTab(tabId);
      if (tab) await stopRecording(tab);
    });
  },

  clear: ({ tabId }) =>
    inTurn(async () => {
      const take = await release(tabId);
      if (take) await Take.remove(take.id);
    }),

  edit: ({ tabId, ...change }) =>
    inTurn(async () => {
      const tab = await ensureTab(tabId);
      await tab.take.edit(change);
      await saveTab(tab);
    }),

  async replace({ tabId, steps, replaced, pages }) {
    await inTurn(() => stopReplay(tabId));
    await settle(tabId);
    await inTurn(async () => {
      const tab = await ensureTab(tabId);
      await tab.take.replace(steps, replaced, pages);
      await saveTab(tab);
      // The journal is empty again, so the page must say anew how it stands.
      if (tab.since !== undefined) void sendToTab(tabId, "resume");
    });
  },

  origin: async ({ tabId }) => URL.parse(await urlOf(tabId))?.origin,

  library: () =>
    inTurn(async () =>
      Object.entries(await read("recording", []))
        .map(([id, { updated, ...stored }]) => {
          const tab = tabWith(id);
          const { title, steps } = tab?.take.outline ?? stored;
          return { id, title, steps: steps.length, updated, tabId: tab?.tabId };
        })
        .filter(({ steps }) => steps > 0)
        .sort((one, other) => other.updated - one.updated),
    ),

  outline: ({ id }) => inTurn(async () => (await takeOf(id)).outline),

  open: ({ tabId, id }) =>
    inTurn(async () => {
      const holder = id === undefined ? undefined : tabWith(id);
      if (holder?.tabId === tabId) return;
      if (holder?.since !== undefined) throw new Error("Another tab is recording that one.");
      if (holder) await release(holder.tabId);
      await release(tabId);
      if (id !== undefined) await saveTab({ tabId, take: await Take.open(id) });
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
      await Take.remove(id);
    }),
} satisfies Handlers<ViewMessages>;

export function stateOf(tabId: number): TabState {
  const tab = tabOf(tabId);
  if (!tab) return { status: "empty" };
  const { outline, id, following } = tab.take;
  const idle = outline.steps.length > 0 ? "paused" : "empty";
  const status = tab.since === undefined || tab.take.rehearsing ? idle : "recording";
  return { status, recordingId: id, outline, following, problem: tab.problem };
}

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

function tabWith(id: string): RecordedTab | undefined {
  return allTabs().find(({ take }) => take.id === id);
}

async function takeOf(id: string): Promise<Take> {
  return tabWith(id)?.take ?? Take.open(id);
}

async function settle(tabId: number): Promise<void> {
  const isLoading = () => {
    if (isViewDue()) return true;
    const effect = recordingTab(tabId)?.take.newest?.effect;
    const load = effect?.requests.findLast(({ kind }) => kind === "document");
    if (!load || load.error || load.download) return false;
    return !load.status || (Boolean(load.contentType?.includes("html")) && !effect?.after?.page);
  };
  const deadline = Date.now() + SETTLE_MS;
  do await new Promise((resolve) => setTimeout(resolve, SETTLE_POLL_MS));
  while (Date.now() < deadline && (await inTurn(isLoading)));
}
