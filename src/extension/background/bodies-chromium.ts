import type { Load } from "../../recording/journal.ts";
import { command, responseBody } from "./debugger.ts";
import { accept } from "./intake.ts";
import { stopRecording } from "./stop.ts";
import { inTurn, recordingTab } from "./tabs.ts";

interface NetworkEvent {
  requestId?: string;
  type?: string;
  wallTime?: number;
  request?: { url: string };
  response?: { mimeType: string };
}

const DETACHED =
  "Recording stopped: the browser's debugging was cancelled, and Pipewright needs it to read the server's HTML. Press Record to go on.";

/** The documents on their way, by request id. */
const loading = new Map<string, { url: string; at: number }>();
const reading = new Set<Promise<void>>();

export function watchChromiumBodies(): void {
  chrome.debugger.onEvent.addListener(({ tabId }, method, params) => {
    const { requestId = "", type, wallTime = 0, request, response } = params as NetworkEvent;
    const document = loading.get(requestId);
    if (method === "Network.requestWillBeSent" && type === "Document" && request) {
      loading.set(requestId, { url: request.url, at: wallTime * 1000 });
    } else if (method === "Network.responseReceived" && !response?.mimeType.includes("html")) {
      loading.delete(requestId);
    } else if (method === "Network.loadingFailed" || method === "Network.loadingFinished") {
      loading.delete(requestId);
      if (!document || tabId === undefined) return;
      const read = keepBody(tabId, requestId, document).finally(() => reading.delete(read));
      reading.add(read);
    }
  });

  chrome.debugger.onDetach.addListener(({ tabId }, reason) => {
    void inTurn(async () => {
      const tab = recordingTab(tabId);
      if (tab && reason === "canceled_by_user") await stopRecording(tab, { message: DETACHED });
    });
  });
}

/** Asks for the body of the tab's document, whose events a stopped worker may have missed. */
export async function recoverBody(tabId: number, load: Load): Promise<void> {
  await Promise.all(reading);
  if (await inTurn(() => recordingTab(tabId)?.take.hasBody(load) ?? true)) return;
  type Tree = { frameTree: { frame: { loaderId: string; url: string } } };
  const tree = await command<Tree>(tabId, "Page.getFrameTree").catch(() => {});
  const frame = tree?.frameTree.frame;
  // A document's request has its loader's id.
  if (frame?.url === load.url.split("#")[0] && frame) {
    await keepBody(tabId, frame.loaderId, { url: load.url, at: load.to });
  }
}

async function keepBody(
  tabId: number,
  requestId: string,
  document: { url: string; at: number },
): Promise<void> {
  const html = await responseBody(tabId, requestId);
  if (html === undefined) return;
  await inTurn(async () => {
    const tab = recordingTab(tabId);
    if (tab) await accept(tab, { kind: "body", key: `body ${requestId}`, ...document, html });
  });
}
