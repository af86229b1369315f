import browser from "webextension-polyfill";
import { recordingTabs } from "./tabs.ts";

const SCRIPTS = [
  { id: "recorder", world: "ISOLATED" },
  { id: "tap", world: "MAIN" },
] as const;

/** Registers the content scripts only while a tab records, so that other browsing is not slowed. */
export async function syncScripts(): Promise<void> {
  const ids = SCRIPTS.map(({ id }) => id);
  const wanted = recordingTabs().length > 0;
  const registered = (await browser.scripting.getRegisteredContentScripts({ ids })).length > 0;
  if (registered === wanted) return;
  if (!wanted) return browser.scripting.unregisterContentScripts({ ids });
  await browser.scripting.registerContentScripts(
    SCRIPTS.map(({ id, world }) => ({
      id,
      world,
      js: [`content/${id}.js`],
      // They run only on the hosts that the user has allowed.
      matches: ["http://*/*", "https://*/*"],
      runAt: "document_start",
      allFrames: true,
      matchOriginAsFallback: true,
      persistAcrossSessions: false,
    })),
  );
}
