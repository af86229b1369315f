import browser from "webextension-polyfill";
import { pageKeys } from "../../recording/pages.ts";
import type { Remote } from "../remote.ts";
import { commands, stateOf } from "./commands.ts";
import { startRecording } from "./start.ts";
import { inTurn, onChange, tabOf } from "./tabs.ts";

const LONGEST_WAIT_MS = 1000;

/** Differs after every change, and after a restart of the worker. */
let revision = Date.now();
onChange(() => revision++);

export const remote: Remote = {
  async start(keepSecrets) {
    const [tab] = await browser.tabs.query({ active: true });
    const tabId = tab?.id;
    if (tabId === undefined) throw new Error("the browser has no tab");
    await inTurn(() => startRecording(tabId, { blank: true, keepSecrets }));
    return tabId;
  },

  async next(tabId, seen, knownPages) {
    if (seen === revision) await nextChange();
    return inTurn(() => {
      const state = stateOf(tabId);
      const known = new Set(knownPages);
      const keys = pageKeys(state.outline?.steps ?? []).filter((key) => !known.has(key));
      const pages = keys.map((key) => [key, tabOf(tabId)?.take.pages.get(key) ?? ""]);
      return JSON.stringify({ ...state, revision, pages: Object.fromEntries(pages) });
    });
  },

  pause: (tabId) => commands.pause({ tabId }),
};

function nextChange(): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      stop();
      resolve();
    };
    const stop = onChange(done);
    setTimeout(done, LONGEST_WAIT_MS);
  });
}
