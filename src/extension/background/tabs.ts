import browser from "webextension-polyfill";
import { type Problem, send } from "../messages.ts";
import { namesUnder } from "../storage.ts";
import { Take } from "./take.ts";

/** What outlives a stopped worker, though not the browser. */
interface Saved {
  tabId: number;
  recordingId: string;
  /** When recording began or resumed. Absent while paused. */
  since?: number;
  problem?: Problem;
  keepSecrets?: boolean;
}

export interface RecordedTab extends Omit<Saved, "recordingId"> {
  take: Take;
}

const tabs = new Map<number, RecordedTab>();
const watchers = new Set<(tabId: number) => void>();
export const whenRestored = restore().catch(console.error);
let queue: Promise<unknown> = whenRestored;

/** Runs work on the recordings one piece at a time, since storage has no transactions. */
export function inTurn<T>(work: () => T | Promise<T>): Promise<T> {
  const result = queue.then(work);
  queue = result.catch(() => {});
  return result;
}

export function tabOf(tabId: number | undefined): RecordedTab | undefined {
  return tabId === undefined ? undefined : tabs.get(tabId);
}

export function recordingTab(tabId: number | undefined): RecordedTab | undefined {
  const tab = tabOf(tabId);
  return tab?.since === undefined ? undefined : tab;
}

export function allTabs(): RecordedTab[] {
  return [...tabs.values()];
}

export async function saveTab(tab: RecordedTab): Promise<void> {
  tab.take.vault.keepSecrets = tab.keepSecrets ?? false;
  tabs.set(tab.tabId, tab);
  await persist(tab.tabId);
}

export async function forgetTab(tabId: number): Promise<void> {
  tabs.delete(tabId);
  await persist(tabId);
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

async function persist(tabId: number): Promise<void> {
  const saved = allTabs().map(({ take, ...rest }): Saved => ({ ...rest, recordingId: take.id }));
  await browser.storage.session.set({ tabs: saved });
  announceChange(tabId);
}

async function restore(): Promise<void> {
  const { tabs: saved } = (await browser.storage.session.get("tabs")) as { tabs?: Saved[] };
  for (const { recordingId, ...rest } of saved ?? []) {
    const take = await Take.open(recordingId);
    take.vault.keepSecrets = rest.keepSecrets ?? false;
    tabs.set(rest.tabId, { ...rest, take });
  }
  if (saved) return;
  // The browser or the extension has just started. Finish what was cut short last time.
  const unfinished = new Set((await namesUnder("entry", [])).map((name) => name.split("/")[0]));
  for (const id of unfinished) await (await Take.open(id)).seal();
  await browser.storage.session.set({ tabs: [] });
}
