import { useEffect, useState } from "preact/hooks";
import { type Broadcasts, listen, send, type TabState } from "../../../src/extension/messages.ts";
import { read } from "../../../src/extension/storage.ts";
import type { Recording } from "../../../src/recording/format.ts";
import { pageKeys } from "../../../src/recording/pages/keys.ts";

const RETRY_MS = 500;

export interface Tab extends Pick<TabState, "status" | "error" | "recordingId" | "trailingSteps"> {
  recording?: Recording;
  /** Resolves once the state has been read anew. */
  refresh(): Promise<void>;
}

/** A tab's recording, kept up to date. Undefined until it has been read once. */
export function useTab(tabId: number): Tab | undefined {
  const [tab, setTab] = useState<Tab>();

  useEffect(() => {
    let pages: Recording["pages"] = {};
    let pagesOf: string | undefined;
    let running = Promise.resolve();
    let waiting: Promise<void> | undefined;

    async function load(): Promise<void> {
      const { outline, ...state } = await send("state", { tabId });
      // Files may use any keys, so those of two recordings can clash.
      if (state.recordingId !== pagesOf) pages = {};
      pagesOf = state.recordingId;
      const keys = pageKeys(outline?.steps ?? []);
      const missing = keys.filter((key) => !(key in pages));
      const all = { ...pages, ...(await read("page", [state.recordingId ?? ""], missing)) };
      pages = Object.fromEntries(
        keys.flatMap((key) => (key in all ? [[key, all[key] ?? ""]] : [])),
      );
      setTab({ ...state, refresh, recording: outline && { ...outline, pages } });
    }

    // Changes come in bursts. Those that arrive during a load need only one more.
    function refresh(): Promise<void> {
      waiting ??= running.then(() => {
        waiting = undefined;
        return load().catch(() => void setTimeout(refresh, RETRY_MS));
      });
      running = waiting;
      return waiting;
    }

    void refresh();
    return listen<Broadcasts>({
      changed: (changed) => void (changed.tabId === tabId && refresh()),
    });
  }, [tabId]);

  return tab;
}
