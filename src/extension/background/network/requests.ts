import browser from "webextension-polyfill";
import {
  type RequestEntry,
  withError,
  withRedirect,
  withResponse,
  withStart,
} from "../../../recording/journal/request-entry.ts";
import { acceptFrom } from "../intake/intake.ts";
import { whileRecording } from "../listeners.ts";
import { enqueueForTab } from "../tabs/new-tabs.ts";
import { enqueue, recordingTab } from "../tabs/tabs.ts";
import { hasDebugger } from "./debugger.ts";
import { downloadName, header, isPrefetch } from "./headers.ts";
import { takePostData, watchPostData } from "./post-data.ts";
import {
  limitBody,
  type ParsedBody,
  parseBytes,
  parseRequestBody,
  UNKNOWN_BODY,
} from "./request-body.ts";
import { tabOfWorker, watchInterceptedRequests } from "./service-workers.ts";
import { isInfrastructure, isSameHost, WEB_PAGES } from "./urls.ts";

type Start = browser.WebRequest.OnBeforeRequestDetailsType;
/** What all events of a request share. Chromium's `initiator` is Firefox's `originUrl`. */
type Details = Omit<Start, "parentFrameId" | "thirdParty"> & { initiator?: string };

/** Reports what recorded tabs send, and how the server answers. */
export function watchRequests(): void {
  const { onBeforeRequest, onSendHeaders, onBeforeRedirect, onResponseStarted, onErrorOccurred } =
    browser.webRequest;
  const filter: browser.WebRequest.RequestFilter = {
    urls: WEB_PAGES,
    types: ["main_frame", "sub_frame", "xmlhttprequest"],
  };

  watchPostData();
  watchInterceptedRequests();
  whileRecording(
    onBeforeRequest,
    (details) => forOwner(details, (tabId) => reportStart(tabId, details)),
    filter,
    ["requestBody"],
  );
  whileRecording(
    onSendHeaders,
    (details) => {
      const { requestHeaders } = details;
      if (isPrefetch(requestHeaders)) update(details, (known) => ({ ...known, prefetch: true }));
      // In Firefox only this header tells a sandboxed page's link from a typed URL.
      if (!initiatorOf(details) && header(requestHeaders, "sec-fetch-site") === "cross-site")
        update(details, (known) => ({ ...known, byPerson: false }));
    },
    filter,
    ["requestHeaders"],
  );
  whileRecording(
    onBeforeRedirect,
    (details) => {
      const { statusCode: status, redirectUrl: url, timeStamp } = details;
      // Firefox reports the handover to a service worker as a redirect to the same URL.
      if (!status && url === details.url)
        update(details, (known) => ({ ...known, intercepted: true }));
      else update(details, (known) => withRedirect(known, { status, url }, timeStamp));
    },
    filter,
  );
  whileRecording(onResponseStarted, reportResponse, filter, ["responseHeaders"]);
  whileRecording(
    onErrorOccurred,
    (details) => update(details, (known) => withError(known, details.error)),
    filter,
  );
}

function reportResponse(details: browser.WebRequest.OnResponseStartedDetailsType): void {
  const { statusCode, responseHeaders, url, fromCache } = details;
  const mayDownload = details.type === "main_frame" || isByWorker(details);
  const response = {
    // A test has no cache, so it gets the full response.
    status: statusCode === 304 ? 200 : statusCode,
    contentType: header(responseHeaders, "content-type"),
    download: mayDownload ? downloadName(responseHeaders, url) : undefined,
  };
  update(details, (known) => {
    const answered = { ...withResponse(known, response), fromCache };
    // Firefox gives a worker a page load's redirect as the response.
    const location = isByWorker(details) && header(responseHeaders, "location");
    const next = location && statusCode >= 300 && URL.parse(location, url)?.href;
    if (!next) return answered;
    return withRedirect(answered, { status: statusCode, url: next }, details.timeStamp);
  });
}

async function reportStart(tabId: number, details: Details, partial?: boolean): Promise<void> {
  const { timeStamp: at, method, url, type, frameId } = details;
  const tab = recordingTab(tabId);
  const known = entryOf(tabId, details);
  if (!tab || (known && known.at <= at) || isInfrastructure(url)) return;
  const source = await sourceOf(details);
  const byPage = source !== undefined && !/^(chrome|moz)[-:]|^about:/.test(source);
  const kind = type === "main_frame" ? "document" : "fetch";
  if (kind === "fetch" && !(byPage && isSameHost(source, url))) return;
  const parsed = await bodyOf(tabId, details, tab.stored.charset);
  const body = limitBody(parsed, () => tab.stored.outline.steps);
  const start: RequestEntry = {
    kind: "request",
    key: keyOf(details),
    at,
    request: { kind, method, url, ...body, redirects: [] },
    byPerson: !byPage,
    inFrame: frameId > 0,
    partial,
    ...(isByWorker(details) && { byWorker: true }),
  };
  await acceptFrom(tabId, withStart(known, start));
}

async function bodyOf(tabId: number, details: Details, formCharset: string): Promise<ParsedBody> {
  const { requestBody, type } = details;
  const isScript = type === "xmlhttprequest";
  // Scripts send UTF-8, whatever the page's encoding.
  const charset = isScript ? "utf-8" : formCharset;
  if (requestBody?.error) {
    // Chromium reports this error for a form without fields, too.
    if (!isScript) return {};
    const bytes = hasDebugger && (await takePostData(tabId, details, false));
    return bytes ? parseBytes([bytes], charset) : UNKNOWN_BODY;
  }
  if (hasDebugger && requestBody?.formData && !/^utf-?8$/i.test(charset)) {
    const bytes = await takePostData(tabId, details, true);
    // The debugger garbles a multipart body, which has line breaks and is not ASCII.
    if (bytes && !bytes.includes("\n".charCodeAt(0))) return parseBytes([bytes], charset);
  }
  return parseRequestBody(requestBody, charset);
}

/** The URL or origin of the page that started a request. Undefined if the user did. */
async function sourceOf(details: Details): Promise<string | undefined> {
  const { tabId, frameId, type, method } = details;
  const initiator = initiatorOf(details);
  // A sandboxed page's origin is "null" in Chromium and absent in Firefox, so ask for its URL.
  const mayBeUser = type === "main_frame" && method === "GET";
  if (initiator === undefined ? mayBeUser : initiator !== "null") return initiator;
  const frame = await browser.webNavigation.getFrame({ tabId, frameId }).catch(() => undefined);
  return frame?.url.startsWith("http") ? frame.url : "null";
}

function update(details: Details, change: (known: RequestEntry) => RequestEntry): void {
  forOwner(details, async (tabId) => {
    // After a restart, the request's start event may come later or may have been lost.
    if (recordingTab(tabId)?.stored.wasStopped) await reportStart(tabId, details, true);
    const known = entryOf(tabId, details);
    if (!known) return;
    const end = Math.max(known.end ?? 0, details.timeStamp);
    await acceptFrom(tabId, { ...change(known), end });
  });
}

/** Queues work for the tab that a request belongs to. */
function forOwner(details: Details, work: (tabId: number) => Promise<void>): void {
  if (!isByWorker(details)) return void enqueueForTab(details.tabId, () => work(details.tabId));
  void enqueue(async () => {
    const tabId = await tabOfWorker(initiatorOf(details));
    if (tabId !== undefined) await work(tabId);
  });
}

function entryOf(tabId: number, details: Details): RequestEntry | undefined {
  const entry = recordingTab(tabId)?.stored.entry(keyOf(details));
  return entry?.kind === "request" ? entry : undefined;
}

/** The hops of a redirect share one id. */
const keyOf = ({ requestId }: Details) => `request ${requestId}`;
const isByWorker = ({ tabId }: Details) => tabId < 0;

function initiatorOf(details: Details): string | undefined {
  // A page load that a worker passes on keeps its initiator, which may be this extension.
  if (isByWorker(details) && details.method === "GET") return details.url;
  return details.initiator ?? details.originUrl;
}
