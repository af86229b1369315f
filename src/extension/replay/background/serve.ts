import browser from "webextension-polyfill";
import { isSameDocumentUrl } from "../../../recording/journal/entries.ts";
import { isFrameAt } from "../../../session/dom/in-page.ts";
import { TIMER_PHASES } from "../../../session/dom/timers.ts";
import { pause } from "../../../session/pause.ts";
import { accessErrorFor } from "../../background/access.ts";
import { drainInbox } from "../../background/intake/intake.ts";
import { command, hasDebugger } from "../../background/network/debugger.ts";
import { urlOf, watchTab, withTimeout } from "../../background/tabs/start.ts";
import { forgetOpened, stopRecording, stopReplay } from "../../background/tabs/stop.ts";
import { allTabs, enqueue, saveTab, tabOf } from "../../background/tabs/tabs.ts";
import { isFromView, listen } from "../../messages.ts";
import { PORT_PREFIX, type ReplayMessages } from "../protocol.ts";
import { inject, replayedRecording, sendToPage, settle } from "./settle.ts";

/** After the background restarts, an open panel reconnects well within this time. */
const RECONNECT_MS = 5000;
const FETCH_MS = 10_000;
/** Stop waiting for timers after this. The page is then stuck, which `settle` reports. */
const TIMERS_MS = 10_000;

/** Handles the panel's replay messages. The panel cannot reach the tab by itself. */
export function serveReplay(): void {
  listen<ReplayMessages>(
    {
      beginReplay: ({ tabId, secrets }) => enqueue(() => begin(tabId, secrets)),
      endReplay: ({ tabId }) => enqueue(() => stopReplay(tabId)),
      settle: ({ tabId, frame, since, timeout }) => settle(tabId, frame, since, timeout),
      showTab: async ({ tabId }) => void (await browser.tabs.update(tabId, { active: true })),

      async findFrames({ tabId, frames }) {
        await enqueue(() => replayedRecording(tabId));
        const target = { tabId, allFrames: true };
        const search = { target, func: isFrameAt, args: [frames], injectImmediately: true };
        const results = await withTimeout(browser.scripting.executeScript(search).catch(() => []));
        return results?.flatMap(({ frameId, result }) => (result === true ? frameId : [])) ?? [];
      },

      async timers({ tabId, phase }) {
        // Only "watch" needs a running replay: "await" must restore `setTimeout` even after a stop.
        if (phase === "watch") await enqueue(() => replayedRecording(tabId));
        const script = { target: { tabId }, func: TIMER_PHASES[phase], world: "MAIN" } as const;
        // It fails if the page is replaced meanwhile.
        const ran = browser.scripting.executeScript(script).catch(() => {});
        await Promise.race([ran, pause(TIMERS_MS)]);
      },

      async perform({ frame, request, opensTab }) {
        await enqueue(() => replayedRecording(frame.tabId));
        if (opensTab) await allowPopup(frame.tabId);
        // An action that replaces the page loses its reply, but it was performed.
        return (await withTimeout(sendToPage(frame, "replayPerform", request))) ?? "done";
      },

      async navigate({ tabId, to }) {
        await enqueue(() => replayedRecording(tabId));
        const from = await urlOf(tabId);
        const top = { tabId, frameId: 0 };
        await inject(top);
        await withTimeout(sendToPage(top, "replayLeave", { back: to === "back" }));
        if (to === "back") return;
        if (to !== "reload") await browser.tabs.update(tabId, to);
        // A move to a fragment of the same page loads nothing.
        if (to === "reload" || (to.url.includes("#") && isSameDocumentUrl(to.url, from)))
          await browser.tabs.reload(tabId);
      },

      async fetchText({ url }) {
        const signal = AbortSignal.timeout(FETCH_MS);
        const response = await fetch(url, { credentials: "include", signal });
        const contentType = response.headers.get("content-type") ?? "";
        return { status: response.status, contentType, text: await response.text() };
      },

      replayedSteps: ({ tabId }) =>
        enqueue(async () => {
          await drainInbox();
          const { id, recorded } = replayedRecording(tabId);
          return { recordingId: id, steps: recorded };
        }),
    },
    isFromView,
  );
  stopWhenPanelsClose();
}

async function begin(tabId: number, secrets: [string, string][]): Promise<string> {
  const tab = tabOf(tabId);
  if (!tab) throw new Error("This tab has no recording.");
  const url = await urlOf(tabId);
  const error = await accessErrorFor(url);
  // Saving the error makes the panel offer to grant access to that host.
  if (error?.origin) await saveTab(Object.assign(tab, { error }));
  if (error) throw new Error("A replay runs on the site in this tab. Open your app here first.");

  if (tab.since !== undefined) await stopRecording(tab);
  tab.error = undefined;
  forgetOpened(tab);
  await tab.stored.startReplay(secrets);
  await watchTab(tab);
  return new URL(url).origin;
}

/** Browsers block pop-ups without a user gesture. Only Chromium's debugger can simulate one. */
async function allowPopup(tabId: number): Promise<void> {
  if (!hasDebugger) return;
  await command(tabId, "Runtime.evaluate", { expression: "", userGesture: true }).catch(() => {});
}

function stopWhenPanelsClose(): void {
  const ports = new Map<number, browser.Runtime.Port>();
  const stopIfNoPanel = (tabId: number) =>
    enqueue(() => (ports.has(tabId) ? undefined : stopReplay(tabId)));
  browser.runtime.onConnect.addListener((port) => {
    if (!port.name.startsWith(PORT_PREFIX) || !isFromView(port.sender ?? {})) return;
    const tabId = Number(port.name.slice(PORT_PREFIX.length));
    ports.set(tabId, port);
    port.onDisconnect.addListener(() => {
      if (ports.get(tabId) === port) ports.delete(tabId);
      void stopIfNoPanel(tabId);
    });
  });
  setTimeout(() => allTabs().map(({ tabId }) => stopIfNoPanel(tabId)), RECONNECT_MS);
}
