import browser from "webextension-polyfill";
import { CLOCK_SLACK_MS, finalUrl } from "../../recording/journal/entries.ts";
import { describeRequest } from "../../session/messages.ts";
import { pause } from "../../session/pause.ts";
import { accessErrorFor } from "../background/access.ts";
import type { StoredRecording } from "../background/storage/stored-recording.ts";
import { withTimeout } from "../background/tabs/start.ts";
import { enqueue, recordingTab } from "../background/tabs/tabs.ts";
import { sendCommand } from "../messages.ts";
import type { PuppetMessages, Sight, Spot } from "./protocol.ts";

const POLL_MS = 25;
/** A script's request may be a long poll, and a page that seemed to leave may never do so. */
const PATIENCE_MS = 3000;

/** The recording whose replay is under way in this tab. */
export function replayedRecording(tabId: number): StoredRecording {
  const stored = recordingTab(tabId)?.stored;
  if (!stored?.replaying) throw new Error("The replay was stopped.");
  return stored;
}

/** Gives undefined if the page has no script of ours. */
export function tellPage<Name extends keyof PuppetMessages>(
  { tabId, frameId }: Spot,
  name: Name,
  payload: Parameters<PuppetMessages[Name]>[0],
): Promise<ReturnType<PuppetMessages[Name]> | undefined> {
  return sendCommand(tabId, name, payload, frameId) as Promise<ReturnType<PuppetMessages[Name]>>;
}

export async function inject({ tabId, frameId }: Spot): Promise<void> {
  const files = ["/content/replay.js"];
  // It fails while the tab is between pages, and on the browser's error page.
  const target = { tabId, frameIds: [frameId] };
  await withTimeout(browser.scripting.executeScript({ target, files }).catch(() => {}));
}

/** Waits until neither the page nor the network is busy, and the recorder has the page's HTML. */
export async function look(
  tabId: number,
  spot: Spot,
  since: number,
  timeout: number,
): Promise<Sight> {
  const deadline = Date.now() + timeout;
  const network = () => enqueue(() => networkOf(replayedRecording(tabId), since));
  for (;;) {
    const before = await network();
    const page = before.busy ? undefined : await lookAt(spot, before.stayed);
    const after = page && (await network());
    if (after && !after.busy && after.requests === before.requests)
      return { ...page, ...(await enqueue(() => soFar(tabId))) };
    if (Date.now() > deadline) throw new Error(before.fault ?? unsettled(timeout));
    await pause(POLL_MS);
  }
}

/** Gives nothing while the document is busy, and no copy if it is gone. */
async function lookAt(spot: Spot, stayed: number): Promise<Pick<Sight, "copied"> | undefined> {
  const options = { stayed: Math.max(stayed, Date.now() - PATIENCE_MS) };
  const ask = () => withTimeout(tellPage(spot, "replayLook", options));
  let page = await ask();
  if (!page) {
    const url = await addressOf(spot);
    if (url === undefined) return {};
    const { origin } = (await accessErrorFor(url)) ?? {};
    // A frame may end its part on any host, as a payment does.
    if (origin && spot.frameId !== 0) return {};
    if (origin) throw new Error(`The step led to ${origin}, not to your app.`);
    await inject(spot);
    page = await ask();
  }
  return page?.copied && page;
}

async function soFar(tabId: number): Promise<Omit<Sight, "copied">> {
  const { recorded } = replayedRecording(tabId);
  const requests = recorded.flatMap(({ effect }) => effect.requests);
  const status = requests.findLast(({ kind }) => kind === "document")?.status ?? 200;
  const ifOpen = (id: number) =>
    browser.tabs.get(id).then(
      () => id,
      () => null,
    );
  const opened = await Promise.all(recordingTab(tabId)?.opened?.map(ifOpen) ?? []);
  return { status, seen: recorded.length, opened };
}

/** Undefined if its tab is closed or its frame removed. */
async function addressOf(spot: Spot): Promise<string | undefined> {
  return (await browser.webNavigation.getFrame(spot).catch(() => null))?.url;
}

function unsettled(timeout: number): string {
  return `The page did not settle within ${timeout} ms: its LiveView or its script does not answer, or a dialog is open.`;
}

/** `fault` is what to say if it stays so. `stayed` is when a load last ended without a new page. */
function networkOf({ entries }: StoredRecording, since: number) {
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
