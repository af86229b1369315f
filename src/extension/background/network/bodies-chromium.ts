import { type DocumentLoad, isWholePage } from "../../../recording/journal/entries.ts";
import { acceptFrom, drainInbox } from "../intake/intake.ts";
import { stopRecording } from "../tabs/stop.ts";
import { enqueue, recordingTab } from "../tabs/tabs.ts";
import {
  attachDebugger,
  cachedBody,
  command,
  onDebuggerEvent,
  type RequestWillBeSent,
  responseBody,
} from "./debugger.ts";
import { isSameHost } from "./urls.ts";

const DETACHED =
  "Recording stopped: the browser's debugging was cancelled, and Pipewright needs it to read the server's HTML. Press Record to go on.";

interface PageRequest {
  url: string;
  at: number;
  fetched?: boolean;
}

/** Unfinished requests whose response may be a page, by request id. */
const loading = new Map<string, PageRequest>();
const reading = new Set<Promise<void>>();

/** Reports the HTML responses of recorded tabs. */
export function watchChromiumBodies(): void {
  onDebuggerEvent<RequestWillBeSent>("Network.requestWillBeSent", (_, event) => {
    const { requestId, type, wallTime, documentURL, request } = event;
    const fetched = (type === "Fetch" || type === "XHR") && isSameHost(documentURL, request.url);
    if (fetched || type === "Document")
      loading.set(requestId, { url: request.url, at: wallTime * 1000, fetched });
  });
  onDebuggerEvent<{ requestId: string; response: { mimeType: string } }>(
    "Network.responseReceived",
    (_, { requestId, response }) => response.mimeType.includes("html") || loading.delete(requestId),
  );
  onDebuggerEvent("Network.loadingFinished", readBody);
  onDebuggerEvent("Network.loadingFailed", readBody);

  chrome.debugger.onDetach.addListener(({ tabId }, reason) => {
    void enqueue(async () => {
      if (reason !== "canceled_by_user") return;
      await drainInbox();
      const tab = recordingTab(tabId);
      if (!tab) return;
      await tab.stored.noteGap("orderly");
      await stopRecording(tab, { message: DETACHED });
    });
  });
}

function readBody(tabId: number, { requestId }: { requestId: string }): void {
  const request = loading.get(requestId);
  if (!request) return;
  loading.delete(requestId);
  const read = responseBody(tabId, requestId)
    .then((html) => reportBody(tabId, requestId, request, html))
    .finally(() => reading.delete(read));
  reading.add(read);
}

/** Reads the body of the tab's current document, in case we missed its network events. */
export async function recoverBody(tabId: number, load: DocumentLoad): Promise<void> {
  await Promise.all(reading);
  if (await enqueue(() => recordingTab(tabId)?.stored.hasBody(load) ?? true)) return;
  type Tree = { frameTree: { frame: { id: string; loaderId: string; url: string } } };
  const getTree = () => command<Tree>(tabId, "Page.getFrameTree");
  // The browser detaches us when the tab shows one of its own pages.
  const tree = await getTree()
    .catch(() => enqueue(() => recordingTab(tabId) && attachDebugger(tabId)).then(getTree))
    .catch(() => {});
  const frame = tree?.frameTree.frame;
  if (!frame || frame.url !== load.url.split("#")[0]) return;
  // A document's request id is its loader id. In a new tab it may predate the debugger.
  const html = (await responseBody(tabId, frame.loaderId)) ?? (await cachedBody(tabId, frame));
  await reportBody(tabId, frame.loaderId, { url: load.url, at: load.to }, html);
}

async function reportBody(
  tabId: number,
  requestId: string,
  request: PageRequest,
  html: string | undefined,
): Promise<void> {
  if (html === undefined || (request.fetched && !isWholePage(html))) return;
  await enqueue(() =>
    acceptFrom(tabId, { kind: "body", key: `body ${requestId}`, ...request, html }),
  );
}
