import browser from "webextension-polyfill";
import { CLOCK_SLACK_MS, finalUrl } from "../../../recording/journal/entries.ts";
import { MAX_REDIRECTS, networkFault, REDIRECT_LOOP } from "../../../session/errors/network.ts";
import { describeRequest } from "../../../session/messages.ts";
import { pause } from "../../../session/pause.ts";
import { accessErrorFor } from "../../background/access.ts";
import type { StoredRecording } from "../../background/storage/stored-recording.ts";
import { withTimeout } from "../../background/tabs/start.ts";
import { enqueue, recordingTab } from "../../background/tabs/tabs.ts";
import { sendCommand } from "../../messages.ts";
import type { FrameRef, PageMessages, TabState } from "../protocol.ts";

const POLL_MS = 25;
/** Stop waiting for a fetch (it may be a long poll) or for an unload that never comes. */
const GIVE_UP_MS = 3000;

/** The recording whose replay is under way in this tab. */
export function replayedRecording(tabId: number): StoredRecording {
  const stored = recordingTab(tabId)?.stored;
  if (!stored?.replaying) throw new Error("The replay was stopped.");
  return stored;
}

/** Returns undefined if the replay's content script is not in the page. */
export function sendToPage<Name extends keyof PageMessages>(
  { tabId, frameId }: FrameRef,
  name: Name,
  payload: Parameters<PageMessages[Name]>[0],
): Promise<ReturnType<PageMessages[Name]> | undefined> {
  return sendCommand(tabId, name, payload, frameId) as Promise<ReturnType<PageMessages[Name]>>;
}

export async function inject({ tabId, frameId }: FrameRef): Promise<void> {
  const files = ["/content/replay.js"];
  // It fails while the tab is between pages, and on the browser's error page.
  const target = { tabId, frameIds: [frameId] };
  await withTimeout(browser.scripting.executeScript({ target, files }).catch(() => {}));
}

/** Waits until neither the page nor the network is busy, and the recorder has the page's HTML. */
export async function settle(
  tabId: number,
  frame: FrameRef,
  since: number,
  timeout: number,
): Promise<TabState> {
  const deadline = Date.now() + timeout;
  const network = () => enqueue(() => networkState(replayedRecording(tabId), since));
  for (;;) {
    const before = await network();
    const page = before.busy ? undefined : await copyDom(frame, before.cancelledAt);
    const after = page && (await network());
    if (after && !after.busy && after.requests === before.requests)
      return { ...page, ...(await enqueue(() => replayProgress(tabId))) };
    if (Date.now() > deadline) throw new Error(before.timeoutMessage ?? notSettled(timeout));
    await pause(POLL_MS);
  }
}

/** Returns undefined while the document is busy, and no `copy` if the frame is gone. */
async function copyDom(
  frame: FrameRef,
  cancelledAt: number,
): Promise<Pick<TabState, "copy"> | undefined> {
  const options = { cancelledAt: Math.max(cancelledAt, Date.now() - GIVE_UP_MS) };
  const ask = () => withTimeout(sendToPage(frame, "replayCopyDom", options));
  let page = await ask();
  if (!page) {
    const url = await frameUrl(frame);
    if (url === undefined) return {};
    const { origin } = (await accessErrorFor(url)) ?? {};
    // A frame may end up on any host, as a payment form does.
    if (origin && frame.frameId !== 0) return {};
    if (origin) throw new Error(`The step led to ${origin}, not to your app.`);
    await inject(frame);
    page = await ask();
  }
  return page?.copy && page;
}

async function replayProgress(tabId: number): Promise<Omit<TabState, "copy">> {
  const { recorded } = replayedRecording(tabId);
  const requests = recorded.flatMap(({ effect }) => effect.requests);
  const status = requests.findLast(({ kind }) => kind === "document")?.status ?? 200;
  const ifOpen = (id: number) =>
    browser.tabs.get(id).then(
      () => id,
      () => null,
    );
  const opened = await Promise.all(recordingTab(tabId)?.opened?.map(ifOpen) ?? []);
  const sent = requests
    .filter(({ method }) => method !== "GET")
    .map(({ params, body }) => ({ params, body }));
  return { status, recordedCount: recorded.length, sent, opened };
}

/** Undefined if its tab is closed or its frame removed. */
async function frameUrl(frame: FrameRef): Promise<string | undefined> {
  return (await browser.webNavigation.getFrame(frame).catch(() => null))?.url;
}

function notSettled(timeout: number): string {
  return `The page did not settle within ${timeout} ms: its LiveView or its script does not answer, or a dialog is open.`;
}

/** `cancelledAt` is when the last load ended, if it did not replace the page. */
function networkState({ entries }: StoredRecording, since: number) {
  const exchanges = entries
    .filter((entry) => entry.kind === "request")
    .filter(({ at }) => at >= since - CLOCK_SLACK_MS);
  const isRecent = (at: number) => Date.now() - at < GIVE_UP_MS;
  const fetching = exchanges.some(
    ({ request, at }) => !request.status && !request.error && isRecent(at),
  );
  const idle = {
    busy: fetching,
    requests: exchanges.length,
    cancelledAt: 0,
    timeoutMessage: undefined,
  };
  const load = exchanges.findLast(({ request }) => request.kind === "document");
  if (!load) return idle;

  const { request, at, end = at } = load;
  const { status, error, download, contentType } = request;
  const requested = describeRequest({ method: request.method, url: finalUrl(request) });
  // Chromium reports a redirect loop to extensions as a plain ERR_ABORTED.
  if (error && request.redirects.length >= MAX_REDIRECTS - 1)
    throw new Error(`${requested} ${REDIRECT_LOOP}`);
  if (error) throw new Error(`${requested} ${networkFault(error)}`);
  if (!status) return { ...idle, busy: true, timeoutMessage: `${requested} got no response.` };
  if (download || status === 204) return { ...idle, cancelledAt: end + CLOCK_SLACK_MS };
  const hasBody = entries.some((entry) => entry.kind === "body" && entry.at >= at - CLOCK_SLACK_MS);
  const reading = !hasBody && Boolean(contentType?.includes("html")) && isRecent(end);
  return {
    ...idle,
    busy: fetching || reading,
    timeoutMessage: `${requested} answered ${status} with no page.`,
  };
}
