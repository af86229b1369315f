import browser from "webextension-polyfill";
import { CLOCK_SLACK_MS, finalUrl } from "../../recording/journal.ts";
import { describeRequest } from "../../session/messages.ts";
import { problemWith } from "../background/access.ts";
import { promptly, urlOf } from "../background/start.ts";
import { inTurn, recordingTab } from "../background/tabs.ts";
import type { Take } from "../background/take.ts";
import { sendCommand } from "../messages.ts";
import type { PuppetMessages, Sight } from "./protocol.ts";

const POLL_MS = 25;
/** A script's request may be a long poll, and a page that seemed to leave may never do so. */
const PATIENCE_MS = 3000;

/** The recording whose replay is under way in this tab. */
export function rehearsedTake(tabId: number): Take {
  const take = recordingTab(tabId)?.take;
  if (!take?.rehearsing) throw new Error("The replay was stopped.");
  return take;
}

/** Gives undefined if the page has no script of ours. */
export function tellPage<Name extends keyof PuppetMessages>(
  tabId: number,
  name: Name,
  payload: Parameters<PuppetMessages[Name]>[0],
): Promise<ReturnType<PuppetMessages[Name]> | undefined> {
  return sendCommand(tabId, name, payload) as Promise<ReturnType<PuppetMessages[Name]>>;
}

export async function inject(tabId: number): Promise<void> {
  const files = ["/content/replay.js"];
  // It fails while the tab is between pages, and on the browser's error page.
  await promptly(browser.scripting.executeScript({ target: { tabId }, files }).catch(() => {}));
}

/** Waits until neither the page nor the network is busy, and the recorder has the page's HTML. */
export async function look(tabId: number, since: number, timeout: number): Promise<Sight> {
  const deadline = Date.now() + timeout;
  let stayed = 0;
  for (;;) {
    const before = await inTurn(() => networkOf(rehearsedTake(tabId), since));
    if (!before.busy) {
      stayed = Math.max(before.stayed, Date.now() - PATIENCE_MS);
      const page = await promptly(tellPage(tabId, "replayLook", { stayed }));
      const problem = page ? undefined : await problemWith(await urlOf(tabId));
      if (problem?.origin) throw new Error(`The step led to ${problem.origin}, not to your app.`);
      if (!page) await inject(tabId);
      const sight = await inTurn(() => {
        const take = rehearsedTake(tabId);
        const after = networkOf(take, since);
        if (!page?.copied || after.busy || after.requests !== before.requests) return undefined;
        const requests = take.recorded.flatMap(({ effect }) => effect.requests);
        const status = requests.findLast(({ kind }) => kind === "document")?.status ?? 200;
        return { copied: page.copied, status, seen: take.recorded.length };
      });
      if (sight) return sight;
    }
    if (Date.now() > deadline) throw new Error(before.fault ?? unsettled(timeout));
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

function unsettled(timeout: number): string {
  return `The page did not settle within ${timeout} ms: its LiveView or its script does not answer, or a dialog is open.`;
}

/** `fault` is what to say if it stays so. `stayed` is when a load last ended without a new page. */
function networkOf({ entries }: Take, since: number) {
  const exchanges = entries
    .filter((entry) => entry.kind === "request")
    .filter(({ at }) => at >= since - CLOCK_SLACK_MS);
  const isRecent = (at: number) => Date.now() - at < PATIENCE_MS;
  const fetching = exchanges.some(
    ({ request, at }) => !request.status && !request.error && isRecent(at),
  );
  const quiet = { busy: fetching, requests: exchanges.length, stayed: 0, fault: undefined };
  const load = exchanges.findLast(({ request }) => request.kind === "document");
  if (!load) return quiet;

  const { request, at, end = at } = load;
  const { status, error, download, contentType } = request;
  const asked = describeRequest({ method: request.method, url: finalUrl(request) });
  if (error) throw new Error(`${asked} failed (${error}). Is the server running?`);
  if (!status) return { ...quiet, busy: true, fault: `${asked} got no response.` };
  if (download || status === 204) return { ...quiet, stayed: end + CLOCK_SLACK_MS };
  const hasBody = entries.some((entry) => entry.kind === "body" && entry.at >= at - CLOCK_SLACK_MS);
  const reading = !hasBody && Boolean(contentType?.includes("html")) && isRecent(end);
  return {
    ...quiet,
    busy: fetching || reading,
    fault: `${asked} answered ${status} with no page.`,
  };
}
