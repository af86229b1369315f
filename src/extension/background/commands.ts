import { isLoading } from "../../recording/journal/gaps.ts";
import { type Handlers, sendToTab, type TabState, type ViewMessages } from "../messages.ts";
import { askForAccess } from "./access.ts";
import { drainInbox } from "./intake/intake.ts";
import { isViewDue } from "./intake/live-pages.ts";
import { readNotice } from "./notice.ts";
import { StoredRecording } from "./storage/stored-recording.ts";
import { detachRecording } from "./tabs/detach.ts";
import { ensureTab, startRecording, urlOf } from "./tabs/start.ts";
import { stopRecording, stopReplay } from "./tabs/stop.ts";
import { enqueue, recordingTab, saveTab, tabOf } from "./tabs/tabs.ts";

/** Pause waits this long for the page that the last step is still loading. */
const SETTLE_MS = 8000;
const SETTLE_POLL_MS = 50;

export const commands = {
  state: ({ tabId }) => enqueue(() => stateOf(tabId)),
  record: ({ tabId, ...options }) => enqueue(() => startRecording(tabId, options)),
  askForAccess: ({ origin }) => askForAccess(origin),

  async pause({ tabId }) {
    const isSettled = await settle(tabId);
    await enqueue(async () => {
      await drainInbox();
      const tab = recordingTab(tabId);
      if (!isSettled) await tab?.stored.noteGap("orderly");
      if (tab) await stopRecording(tab);
    });
  },

  clear: ({ tabId }) =>
    enqueue(async () => {
      const stored = await detachRecording(tabId);
      if (stored) await StoredRecording.remove(stored.id);
    }),

  edit: ({ tabId, ...change }) =>
    enqueue(async () => {
      const tab = await ensureTab(tabId);
      await tab.stored.edit(change);
      await saveTab(tab);
    }),

  async replace({ tabId, steps, replaced, pages }) {
    await enqueue(() => stopReplay(tabId));
    await settle(tabId);
    await enqueue(async () => {
      await drainInbox();
      const tab = await ensureTab(tabId);
      await tab.stored.replace(steps, replaced, pages);
      await saveTab(tab);
      // The journal is empty again, so the page must say anew how it stands.
      if (tab.since === undefined) return;
      for (const id of [tabId, ...(tab.opened ?? [])]) void sendToTab(id, "resume");
    });
  },

  origin: async ({ tabId }) => URL.parse(await urlOf(tabId))?.origin,
} satisfies Handlers<ViewMessages>;

export async function stateOf(tabId: number): Promise<TabState> {
  const tab = tabOf(tabId);
  if (!tab) return { status: "empty", error: await readNotice() };
  const { outline, id, trailingSteps } = tab.stored;
  const idle = outline.steps.length > 0 ? "paused" : "empty";
  const status = tab.since === undefined || tab.stored.replaying ? idle : "recording";
  return { status, recordingId: id, outline, trailingSteps, error: tab.error };
}

/** Gives whether the last step's effect is complete. */
async function settle(tabId: number): Promise<boolean> {
  const isSettled = () => {
    const step = recordingTab(tabId)?.stored.newest;
    return !isViewDue() && !(step && isLoading(step));
  };
  for (const deadline = Date.now() + SETTLE_MS; Date.now() < deadline; ) {
    await new Promise((resolve) => setTimeout(resolve, SETTLE_POLL_MS));
    if (await enqueue(isSettled)) return true;
  }
  return false;
}
