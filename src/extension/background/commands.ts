import { type Handlers, sendToTab, type TabState, type ViewMessages } from "../messages.ts";
import { read } from "../storage.ts";
import { askForAccess } from "./access.ts";
import { drainInbox } from "./intake.ts";
import { ensureTab, startRecording } from "./start.ts";
import { stopRecording } from "./stop.ts";
import { allTabs, forgetTab, inTurn, recordingTab, saveTab, tabOf } from "./tabs.ts";
import { Take } from "./take.ts";

/** Pause waits this long for the page that the last step is still loading. */
const SETTLE_MS = 3000;
const SETTLE_POLL_MS = 50;

export const commands = {
  state: ({ tabId }) => inTurn(() => stateOf(tabId)),
  record: ({ tabId, force }) => inTurn(() => startRecording(tabId, { force })),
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

  earlier: () =>
    inTurn(async () =>
      Object.entries(await read("recording", []))
        .filter(([id, { steps }]) => steps.length > 0 && !isOpen(id))
        .map(([id, { title, steps, updated }]) => ({ id, title, steps: steps.length, updated }))
        .sort((one, other) => other.updated - one.updated),
    ),

  open: ({ tabId, id }) =>
    inTurn(async () => {
      if (isOpen(id)) throw new Error("That recording is open in another tab.");
      await release(tabId);
      await saveTab({ tabId, take: await Take.open(id) });
    }),

  remove: ({ id }) => inTurn(() => (isOpen(id) ? undefined : Take.remove(id))),
} satisfies Handlers<ViewMessages>;

export function stateOf(tabId: number): TabState {
  const tab = tabOf(tabId);
  if (!tab) return { status: "empty" };
  const { outline, id } = tab.take;
  const idle = outline.steps.length > 0 ? "paused" : "empty";
  const status = tab.since === undefined ? idle : "recording";
  return { status, recordingId: id, outline, problem: tab.problem };
}

/** Parts a tab from its recording, which stays in storage if it has steps. */
export async function release(tabId: number): Promise<Take | undefined> {
  const tab = tabOf(tabId);
  if (!tab) return undefined;
  await drainInbox();
  if (tab.since !== undefined) await stopRecording(tab);
  void sendToTab(tabId, "suspend", { forGood: true });
  await forgetTab(tabId);
  if (tab.take.outline.steps.length === 0) await Take.remove(tab.take.id);
  return tab.take;
}

function isOpen(id: string): boolean {
  return allTabs().some(({ take }) => take.id === id);
}

async function settle(tabId: number): Promise<void> {
  const isLoading = () => {
    const effect = recordingTab(tabId)?.take.outline.steps.at(-1)?.effect;
    const load = effect?.requests.findLast(({ kind }) => kind === "document");
    if (!load || load.error || load.download) return false;
    return !load.status || (Boolean(load.contentType?.includes("html")) && !effect?.after?.page);
  };
  const deadline = Date.now() + SETTLE_MS;
  do await new Promise((resolve) => setTimeout(resolve, SETTLE_POLL_MS));
  while (Date.now() < deadline && (await inTurn(isLoading)));
}
