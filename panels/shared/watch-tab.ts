import { type Broadcasts, listen, send, type TabState } from "../../src/extension/messages.ts";
import { read } from "../../src/extension/storage.ts";
import type { Recording } from "../../src/recording/format.ts";
import { pageKeys } from "../../src/recording/pages/keys.ts";
import { coalesce } from "./coalesce.ts";

const RETRY_MS = 500;

export interface Tab extends Omit<TabState, "outline"> {
  recording?: Recording;
  /** Resolves once the state has been read again. */
  refresh(): Promise<void>;
}

/** Calls `onState` with a tab's state, now and after each change. Returns a function that stops. */
export function watchTab(tabId: number, onState: (tab: Tab) => void): () => void {
  let pages: Recording["pages"] = {};
  let pagesOf: string | undefined;

  async function load(): Promise<void> {
    const { outline, ...state } = await send("state", { tabId });
    // Reset the cache for another recording, since page keys in imported files can clash.
    if (state.recordingId !== pagesOf) pages = {};
    pagesOf = state.recordingId;
    const keys = pageKeys(outline?.steps ?? []);
    const missing = keys.filter((key) => !(key in pages));
    const all = { ...pages, ...(await read("page", [state.recordingId ?? ""], missing)) };
    pages = Object.fromEntries(keys.flatMap((key) => (key in all ? [[key, all[key] ?? ""]] : [])));
    onState({ ...state, refresh, recording: outline && { ...outline, pages } });
  }

  const refresh = coalesce(() => load().catch(retryLater));
  function retryLater(): void {
    setTimeout(refresh, RETRY_MS);
  }

  void refresh();
  return listen<Broadcasts>({ changed: (changed) => void (changed.tabId === tabId && refresh()) });
}
