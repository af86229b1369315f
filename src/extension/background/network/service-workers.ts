// A service worker's requests belong to no tab. They are journaled next to the page's requests that
// it intercepted, and `mergeWorkerRequests` pairs the two.

import browser from "webextension-polyfill";
import { acceptFrom } from "../intake/intake.ts";
import { enqueue, recordingTabs } from "../tabs/tabs.ts";
import { onDebuggerEvent, type RequestWillBeSent } from "./debugger.ts";
import { isInfrastructure, isSameHost } from "./urls.ts";

/** The recorded tab that is in front and has the same origin as the worker, if there is one. */
export async function tabOfWorker(workerUrl = ""): Promise<number | undefined> {
  const origin = URL.parse(workerUrl)?.origin;
  for (const tabId of recordingTabs().flatMap(({ tabId, opened = [] }) => [tabId, ...opened])) {
    const tab = await browser.tabs.get(tabId).catch(() => undefined);
    const urls = [tab?.url, tab?.pendingUrl];
    if (origin && tab?.active && urls.some((url = "") => URL.parse(url)?.origin === origin))
      return tabId;
  }
  return undefined;
}

type Response = { fromServiceWorker?: boolean };

/** In Chromium only the debugger sees a page's request that goes to a service worker. */
export function watchInterceptedRequests(): void {
  /** The first hop of each request that has no response yet, by its id. */
  const pending = new Map<string, RequestWillBeSent>();

  onDebuggerEvent<RequestWillBeSent & { redirectResponse?: Response }>(
    "Network.requestWillBeSent",
    (tabId, event) => {
      const { requestId, type, documentURL, request, redirectResponse } = event;
      if (redirectResponse) return onResponse(tabId, requestId, redirectResponse);
      const isFetch = (type === "Fetch" || type === "XHR") && isSameHost(documentURL, request.url);
      if ((isFetch || type === "Document") && !isInfrastructure(request.url))
        pending.set(requestId, event);
    },
  );
  onDebuggerEvent<{ requestId: string; response: Response }>(
    "Network.responseReceived",
    (tabId, { requestId, response }) => onResponse(tabId, requestId, response),
  );
  onDebuggerEvent<{ requestId: string }>("Network.loadingFailed", (_, { requestId }) =>
    pending.delete(requestId),
  );

  function onResponse(tabId: number, requestId: string, { fromServiceWorker }: Response): void {
    const start = pending.get(requestId);
    pending.delete(requestId);
    if (start && fromServiceWorker) void enqueue(() => reportIntercepted(tabId, start));
  }
}

async function reportIntercepted(tabId: number, start: RequestWillBeSent): Promise<void> {
  const { requestId, wallTime, type, frameId, initiator, request } = start;
  const { method, url, headers } = request;
  const targets = await chrome.debugger.getTargets();
  // The id of a tab's top frame is that of its target.
  const inFrame = !targets.some((target) => target.tabId === tabId && target.id === frameId);
  const kind = type === "Document" && !inFrame ? "document" : "fetch";
  const byPage = method !== "GET" || "Referer" in headers || initiator.type !== "other";
  await acceptFrom(tabId, {
    kind: "request",
    key: `intercepted ${requestId}`,
    at: wallTime * 1000,
    request: { kind, method, url, redirects: [] },
    byPerson: kind === "document" && !byPage,
    inFrame,
    intercepted: true,
  });
}
