import { useEffect, useState } from "preact/hooks";
import { type Broadcasts, listen, send, type TabState } from "../../src/extension/messages.ts";
import { read } from "../../src/extension/storage.ts";
import type { Recording } from "../../src/recording/format.ts";
import { pageKeys } from "../../src/recording/pages.ts";

const RETRY_MS = 500;

export interface Tab extends Pick<TabState, "status" | "problem" | "recordingId"> {
  recording?: Recording;
}

/** A tab's recording, kept up to date. Undefined until it has been read once. */
export function useTab(tabId: number): Tab | undefined {
  const [tab, setTab] = useState<Tab>();

  useEffect(() => {
    let pages: Recording["pages"] = {};
    let stale = false;
    let busy = false;

    async function load(): Promise<void> {
      const { outline, ...state } = await send("state", { tabId });
      const keys = pageKeys(outline?.steps ?? []);
      const missing = keys.filter((key) => !(key in pages));
      const all = { ...pages, ...(await read("page", [state.recordingId ?? ""], missing)) };
      pages = Object.fromEntries(
        keys.flatMap((key) => (key in all ? [[key, all[key] ?? ""]] : [])),
      );
      setTab({ ...state, recording: outline && { ...outline, pages } });
    }

    // Changes come in bursts. Those that arrive during a load need only one more.
    async function refresh(): Promise<void> {
      stale = true;
      if (busy) return;
      busy = true;
      while (stale) {
        stale = false;
        await load().catch(() => setTimeout(refresh, RETRY_MS));
      }
      busy = false;
    }

    void refresh();
    return listen<Broadcasts>({
      changed: (changed) => void (changed.tabId === tabId && refresh()),
    });
  }, [tabId]);

  return tab;
}
