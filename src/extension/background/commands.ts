import { isLoading } from "../../recording/journal/gaps.ts";
import { type Handlers, sendToTab, type TabState, type ViewMessages } from "../messages.ts";
import { askForAccess } from "./access.ts";
import { drainInbox } from "./intake/intake.ts";
import { isViewDue } from "./intake/live-pages.ts";
import { readNotice, setNotice } from "./notice.ts";
import { StoredRecording } from "./storage/stored-recording.ts";
import { detachRecording } from "./tabs/detach.ts";
import { ensureTab, startRecording, urlOf } from "./tabs/start.ts";
import { stopRecording, stopReplay } from "./tabs/stop.ts";
import {
  announceChange,
  enqueue,
  type RecordedTab,
  recordingTab,
  saveTab,
  tabOf,
  tabWith,
} from "./tabs/tabs.ts";

/** Pause and edits wait at most this long for the page that the last step is loading. */
const SETTLE_MS = 8000;
const SETTLE_POLL_MS = 50;
/** By report kind: how long the step's other reports may take to follow. */
const REPORT_GAP_MS: Record<string, number> = { gesture: 1000, request: 250 };

export const commands = {
  state: ({ tabId }) => enqueue(() => stateOf(tabId)),
  record: ({ tabId, ...options }) => enqueue(() => startRecording(tabId, options)),
  askForAccess: ({ origin }) => askForAccess(origin),

  async pause({ tabId }) {
    const isSettled = await waitForLastStep(tabId);
    await enqueue(async () => {
      await drainInbox();
      const tab = recordingTab(tabId);
      if (!isSettled) await tab?.stored.noteGap("orderly");
      if (tab) await stopRecording(tab);
    });
  },

  clear: ({ tabId, id: expected }) =>
    enqueue(async () => {
      const id = tabOf(tabId)?.stored.id;
      if (id === undefined || id !== (expected ?? id)) return;
      // The tab keeps the id, so that the panel's undo history still belongs to it.
      await detachRecording(tabId);
      await StoredRecording.remove(id).finally(async () =>
        saveTab({ tabId, stored: await StoredRecording.open(id) }),
      );
    }),

  setTitle: ({ tabId, title }) =>
    enqueue(async () => {
      const tab = await ensureTab(tabId);
      await tab.stored.setTitle(title);
      await saveTab(tab);
    }),

  async patch({ id, patch }) {
    await enqueue(() => stopReplay(tabWith(id)?.tabId));
    // A patch flushes the journal, which would split a step that is under way.
    const deadline = Date.now() + SETTLE_MS;
    const tryToPatch = async () => {
      await drainInbox();
      const tab = tabWith(id);
      const mustWait = tab?.since !== undefined && (!isSettled(tab) || hasJustActed(tab));
      if (mustWait && Date.now() < deadline) return false;
      await (tab?.stored ?? (await StoredRecording.open(id))).patch(patch);
      if (tab) await afterPatch(tab);
      return true;
    };
    while (!(await enqueue(tryToPatch))) await sleep(SETTLE_POLL_MS);
  },

  dismissError: ({ tabId }) =>
    enqueue(async () => {
      const tab = tabOf(tabId);
      await setNotice("");
      if (tab) await saveTab(Object.assign(tab, { error: undefined }));
      else announceChange(tabId);
    }),

  origin: async ({ tabId }) => URL.parse(await urlOf(tabId))?.origin,
} satisfies Handlers<ViewMessages>;

export async function stateOf(tabId: number): Promise<TabState> {
  const tab = tabOf(tabId);
  if (!tab) return { status: "empty", error: await readNotice() };
  const { outline, id, trailingSteps, replaying } = tab.stored;
  const runId = replaying ? undefined : tab.since;
  const idle = outline.steps.length > 0 ? "paused" : "empty";
  const status = runId === undefined ? idle : "recording";
  return { status, runId, recordingId: id, outline, trailingSteps, error: tab.error };
}

async function afterPatch(tab: RecordedTab): Promise<void> {
  await saveTab(tab);
  if (tab.since === undefined) return;
  // The journal is empty now, so each page must report its state again.
  for (const tabId of [tab.tabId, ...(tab.opened ?? [])]) void sendToTab(tabId, "resume");
}

/** Waits for the last step's page to load. Returns false if it did not in time. */
async function waitForLastStep(tabId: number): Promise<boolean> {
  for (const deadline = Date.now() + SETTLE_MS; Date.now() < deadline; ) {
    await sleep(SETTLE_POLL_MS);
    if (await enqueue(() => isSettled(recordingTab(tabId)))) return true;
  }
  return false;
}

function isSettled(tab: RecordedTab | undefined): boolean {
  const step = tab?.stored.newest;
  return !isViewDue() && !(step && isLoading(step));
}

/** A gesture and its request are reported separately, so the other one may be on its way. */
function hasJustActed({ stored }: RecordedTab): boolean {
  const now = Date.now();
  return stored.entries.some(({ kind, at }) => Math.abs(now - at) < (REPORT_GAP_MS[kind] ?? 0));
}

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
