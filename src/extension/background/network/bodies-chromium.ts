import { type DocumentLoad, isWholePage } from "../../../recording/journal/entries.ts";
import { acceptFrom, drainInbox } from "../intake/intake.ts";
import { stopRecording } from "../tabs/stop.ts";
import { enqueue, recordingTab } from "../tabs/tabs.ts";
import { attachDebugger, cachedBody, command, responseBody } from "./debugger.ts";
import { isSameHost } from "./requests.ts";

interface NetworkEvent {
  requestId?: string;
  type?: string;
  wallTime?: number;
  documentURL?: string;
  request?: { url: string };
  response?: { mimeType: string };
}

const DETACHED =
  "Recording stopped: the browser's debugging was cancelled, and Pipewright needs it to read the server's HTML. Press Record to go on.";

interface Asked {
  url: string;
  at: number;
  fetched?: boolean;
}

/** The responses on their way that may be pages, by request id. */
const loading = new Map<string, Asked>();
const reading = new Set<Promise<void>>();

export function watchChromiumBodies(): void {
  chrome.debugger.onEvent.addListener(({ tabId }, method, params) => {
    const {
      requestId = "",
      type,
      wallTime = 0,
      documentURL = "",
      request,
      response,
    } = params as NetworkEvent;
    const document = loading.get(requestId);
    if (method === "Network.requestWillBeSent" && request) {
      const { url } = request;
      const fetched = (type === "Fetch" || type === "XHR") && isSameHost(documentURL, url);
      if (fetched || type === "Document")
        loading.set(requestId, { url, at: wallTime * 1000, fetched });
    } else if (method === "Network.responseReceived" && !response?.mimeType.includes("html")) {
      loading.delete(requestId);
    } else if (method === "Network.loadingFailed" || method === "Network.loadingFinished") {
      loading.delete(requestId);
      if (!document || tabId === undefined) return;
      const read = responseBody(tabId, requestId)
        .then((html) => keepBody(tabId, requestId, document, html))
        .finally(() => reading.delete(read));
      reading.add(read);
    }
  });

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

/** Asks for the body of the tab's document, whose events we may have missed. */
export async function recoverBody(tabId: number, load: DocumentLoad): Promise<void> {
  await Promise.all(reading);
  if (await enqueue(() => recordingTab(tabId)?.stored.hasBody(load) ?? true)) return;
  type Tree = { frameTree: { frame: { id: string; loaderId: string; url: string } } };
  const ask = () => command<Tree>(tabId, "Page.getFrameTree");
  // The browser detaches us when the tab shows one of its own pages.
  const tree = await ask()
    .catch(() => enqueue(() => recordingTab(tabId) && attachDebugger(tabId)).then(ask))
    .catch(() => {});
  const frame = tree?.frameTree.frame;
  if (!frame || frame.url !== load.url.split("#")[0]) return;
  // A document's request has its loader's id. A new tab's may have begun before we were attached.
  const html = (await responseBody(tabId, frame.loaderId)) ?? (await cachedBody(tabId, frame));
  await keepBody(tabId, frame.loaderId, { url: load.url, at: load.to }, html);
}

async function keepBody(
  tabId: number,
  requestId: string,
  document: Asked,
  html: string | undefined,
): Promise<void> {
  if (html === undefined || (document.fetched && !isWholePage(html))) return;
  await enqueue(() =>
    acceptFrom(tabId, { kind: "body", key: `body ${requestId}`, ...document, html }),
  );
}
