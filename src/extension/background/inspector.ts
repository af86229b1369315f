import browser from "webextension-polyfill";
import type { InspectorMessages, PickerMessages } from "../inspector/protocol.ts";
import { isFromView, listen, send, sendCommand } from "../messages.ts";
import { readSettings } from "../settings.ts";
import type { TabError } from "../tab-error.ts";
import { accessErrorFor } from "./access.ts";

/** Passes the views' commands on to the page, since Firefox's devtools cannot reach a tab. */
export function serveInspector(): void {
  listen<InspectorMessages>(
    {
      async relay({ tabId, name, payload }) {
        // Inject the script only for commands that act. "inspection" just reads the state.
        const error = name === "inspection" ? undefined : await ensureScript(tabId);
        if (error) return { error };
        const { testIdAttribute = "" } = await readSettings();
        await sendCommand(tabId, "setTestIdAttribute", testIdAttribute.trim());
        return { result: await sendCommand(tabId, name, payload) };
      },
    },
    isFromView,
  );
  listen<PickerMessages>({
    inspectorChanged({ reopenPopup }, { tab }) {
      // These fail when no view is open, and in a Firefox that opens popups only on a click.
      if (tab?.id !== undefined) send("inspected", { tabId: tab.id }).catch(() => {});
      if (reopenPopup) browser.action.openPopup().catch(() => {});
    },
  });
}

async function ensureScript(tabId: number): Promise<TabError | undefined> {
  if (await sendCommand(tabId, "inspection", undefined)) return undefined;
  try {
    const files = ["/content/inspector.js"];
    await browser.scripting.executeScript({ target: { tabId }, files, injectImmediately: true });
    return undefined;
  } catch {
    const { url } = (await browser.webNavigation.getFrame({ tabId, frameId: 0 })) ?? {};
    const { origin } = (await accessErrorFor(url)) ?? {};
    if (origin)
      return { message: `Pipewright cannot inspect ${origin} until you allow it.`, origin };
    return {
      message: "The browser lets no extension inspect this page. Open your app in this tab.",
    };
  }
}
