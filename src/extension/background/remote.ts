import browser from "webextension-polyfill";
import { pageKeys } from "../../recording/pages/keys.ts";
import { writePairings } from "../project/pairings.ts";
import type { Remote, Update } from "../remote.ts";
import { commands, stateOf } from "./commands.ts";
import type { StoredRecording } from "./storage/stored-recording.ts";
import { startRecording } from "./tabs/start.ts";
import { enqueue, onChange, tabOf } from "./tabs/tabs.ts";

const LONGEST_WAIT_MS = 1000;

/** Increases on every change to a tab. Starts at the current time, so a restart changes it too. */
let revision = Date.now();
onChange(() => revision++);

/** Kept after its tab closes, because the CLI may not have read the last steps yet. */
let lastRecording: StoredRecording | undefined;

export const remote: Remote = {
  async start(keepSecrets) {
    const [tab] = await browser.tabs.query({ active: true });
    const tabId = tab?.id;
    if (tabId === undefined) throw new Error("the browser has no tab");
    await enqueue(() => startRecording(tabId, { blank: true, keepSecrets }));
    return tabId;
  },

  async next(tabId, seen, knownPages) {
    if (seen === revision) await nextChange();
    return enqueue(async () => {
      const { error } = await stateOf(tabId);
      lastRecording = tabOf(tabId)?.stored ?? lastRecording;
      const outline = lastRecording?.outline;
      const known = new Set(knownPages);
      const keys = pageKeys(outline?.steps ?? []).filter((key) => !known.has(key));
      const pages = Object.fromEntries(
        keys.map((key) => [key, lastRecording?.pages.get(key) ?? ""]),
      );
      return JSON.stringify({
        revision,
        recordingId: lastRecording?.id,
        outline,
        error,
        pages,
      } satisfies Update);
    });
  },

  pair: (project) => writePairings([project]),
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
