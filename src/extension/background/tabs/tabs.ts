import browser from "webextension-polyfill";
import { send } from "../../messages.ts";
import type { TabError } from "../../tab-error.ts";
import { setListening } from "../listeners.ts";
import { StoredRecording } from "../storage/stored-recording.ts";

/** A tab's state in session storage. It survives a restart of the background, not the browser. */
interface SavedTab {
  tabId: number;
  recordingId: string;
  /** When recording began or resumed. Absent while paused. */
  since?: number;
  error?: TabError;
  keepSecrets?: boolean;
  /** The tabs that its pages have opened. They are recorded, paused and resumed with it. */
  opened?: number[];
}

export interface RecordedTab extends Omit<SavedTab, "recordingId"> {
  stored: StoredRecording;
}

const tabs = new Map<number, RecordedTab>();
const watchers = new Set<(tabId: number) => void>();
export const whenRestored = restore().catch(console.error);
let queue: Promise<unknown> = whenRestored;

/** Runs `work` after all earlier work on the recordings, because storage has no transactions. */
export function enqueue<T>(work: () => T | Promise<T>): Promise<T> {
  const result = queue.then(work);
  queue = result.catch(() => {});
  return result;
}

export function tabOf(tabId: number | undefined): RecordedTab | undefined {
  return tabId === undefined ? undefined : tabs.get(tabId);
}

/** The tab that has this recording open. */
export function tabWith(recordingId: string): RecordedTab | undefined {
  return allTabs().find(({ stored }) => stored.id === recordingId);
}

/** The actively recording tab that `tabId` belongs to: that tab itself, or its opener. */
export function recordingTab(tabId: number | undefined): RecordedTab | undefined {
  const recording = recordingTabs();
  return (
    recording.find((tab) => tab.tabId === tabId) ??
    recording.find(({ opened }) => tabId !== undefined && opened?.includes(tabId))
  );
}

/** The `tab` of the steps in an opened tab: 2 for the first. Undefined for the main tab. */
export function tabNumber(tabId: number | undefined): number | undefined {
  const index = recordingTab(tabId)?.opened?.indexOf(tabId ?? -1) ?? -1;
  return index < 0 ? undefined : index + 2;
}

export function allTabs(): RecordedTab[] {
  return [...tabs.values()];
}

export function recordingTabs(): RecordedTab[] {
  return allTabs().filter(({ since }) => since !== undefined);
}

export async function saveTab(tab: RecordedTab): Promise<void> {
  tab.stored.masker.keepSecrets = tab.keepSecrets ?? false;
  tabs.set(tab.tabId, tab);
  await saveTabs();
  announceChange(tab.tabId);
}

export async function forgetTab(tabId: number): Promise<void> {
  tabs.delete(tabId);
  await saveTabs();
  announceChange(tabId);
}

export function onChange(watcher: (tabId: number) => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

export function announceChange(tabId: number): void {
  for (const watcher of watchers) watcher(tabId);
  // It fails when no view is open.
  send("changed", { tabId }).catch(() => {});
}

export async function saveTabs(): Promise<void> {
  setListening(recordingTabs().length > 0);
  const saved = allTabs().map(
    ({ stored, ...rest }): SavedTab => ({ ...rest, recordingId: stored.id }),
  );
  await browser.storage.session.set({ tabs: saved });
}

/** Returns "fresh" if the browser or the extension has just started. */
async function restore(): Promise<"fresh" | "restarted"> {
  const { tabs: saved } = (await browser.storage.session.get("tabs")) as { tabs?: SavedTab[] };
  for (const { recordingId, ...rest } of saved ?? []) {
    const stored = await StoredRecording.open(recordingId);
    stored.masker.keepSecrets = rest.keepSecrets ?? false;
    tabs.set(rest.tabId, { ...rest, stored });
  }
  setListening(recordingTabs().length > 0);
  return saved ? "restarted" : "fresh";
}
