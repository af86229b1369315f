import browser from "webextension-polyfill";
import type { Request } from "../../../recording/format.ts";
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
import { recordingTab } from "../tabs/tabs.ts";
import { asSent, watchPostedForms } from "./posted-forms.ts";
import { bodyOfRequest } from "./request-body.ts";

export const WEB_PAGES = ["http://*/*", "https://*/*"];

/** LiveView's own transport, and development tools. */
const PLUMBING = /\/longpoll\?.*vsn=|\/phoenix\/live_reload\/|\/tidewave\/|\/__vite_ping/;
/** Turbo and htmx fetch a link's page as soon as the pointer rests on it. */
const PREFETCH = /^((x-)?(sec-)?purpose: prefetch|hx-preloaded: true|hx-request-type: preload)/i;
/** In Firefox, only this tells a sandboxed page's link from a typed address. */
const FROM_A_PAGE = /^sec-fetch-site: cross-site/i;

type Start = browser.WebRequest.OnBeforeRequestDetailsType;
/** What the events of a request have in common. Chromium's `initiator` is Firefox's `originUrl`. */
type Details = Omit<Start, "parentFrameId" | "thirdParty"> & { initiator?: string };
type Headers = { responseHeaders?: browser.WebRequest.HttpHeaders };

export function header({ responseHeaders }: Headers, name: string): string | undefined {
  return responseHeaders?.find((one) => one.name.toLowerCase() === name)?.value;
}

/** Reports what recorded tabs send, and how the server answers. */
export function watchRequests(): void {
  const { onBeforeRequest, onSendHeaders, onBeforeRedirect, onResponseStarted, onErrorOccurred } =
    browser.webRequest;
  const filter: browser.WebRequest.RequestFilter = {
    urls: WEB_PAGES,
    types: ["main_frame", "sub_frame", "xmlhttprequest"],
  };

  watchPostedForms();
  whileRecording(
    onBeforeRequest,
    (details) => void enqueueForTab(details.tabId, () => begin(details)),
    filter,
    ["requestBody"],
  );
  whileRecording(
    onSendHeaders,
    (details) => {
      const has = (line: RegExp) =>
        details.requestHeaders?.some(({ name, value }) => line.test(`${name}: ${value}`));
      if (has(PREFETCH)) void update(details, (known) => ({ ...known, prefetch: true }));
      const isNameless = !(details as Details).initiator && !details.originUrl;
      if (isNameless && has(FROM_A_PAGE))
        void update(details, (known) => ({ ...known, byPerson: false }));
    },
    filter,
    ["requestHeaders"],
  );
  whileRecording(
    onBeforeRedirect,
    (details) => {
      const hop = { status: details.statusCode, url: details.redirectUrl };
      void update(details, (known) => withRedirect(known, hop, details.timeStamp));
    },
    filter,
  );
  whileRecording(
    onResponseStarted,
    (details) => {
      const response = {
        // The test has no cache, so it gets the page itself.
        status: details.statusCode === 304 ? 200 : details.statusCode,
        contentType: header(details, "content-type"),
        download: details.type === "main_frame" ? downloadName(details) : undefined,
      };
      void update(details, (known) => withResponse(known, response));
    },
    filter,
    ["responseHeaders"],
  );
  whileRecording(
    onErrorOccurred,
    (details) => void update(details, (known) => withError(known, details.error)),
    filter,
  );
}

async function begin(details: Details, partial?: boolean): Promise<void> {
  const { tabId, timeStamp: at, method, url, type, frameId } = details;
  const tab = recordingTab(tabId);
  const known = entryOf(details);
  if (!tab || (known && known.at <= at) || PLUMBING.test(url)) return;
  const starter = await starterOf(details);
  const byPage = starter !== undefined && !/^(chrome|moz)[-:]|^about:/.test(starter);
  const kind = type === "main_frame" ? "document" : "fetch";
  if (kind === "fetch" && !(byPage && isSameHost(starter, url))) return;
  // Scripts send UTF-8, whatever the page is in.
  const charset = type === "xmlhttprequest" ? "utf-8" : tab.stored.charset;
  const body = bodyOfRequest(await asSent(details, charset), charset);
  const request: Request = { kind, method, url, ...body, redirects: [] };
  const start: RequestEntry = {
    kind: "request",
    key: keyOf(details),
    at,
    request,
    byPerson: !byPage,
    inFrame: frameId > 0,
    partial,
  };
  await acceptFrom(tabId, withStart(known, start));
}

/** The hops of a redirect share an id. */
const keyOf = ({ requestId }: Details) => `request ${requestId}`;

function entryOf(details: Details): RequestEntry | undefined {
  const entry = recordingTab(details.tabId)?.stored.entry(keyOf(details));
  return entry?.kind === "request" ? entry : undefined;
}

async function starterOf(details: Details): Promise<string | undefined> {
  const { tabId, frameId, type, method, initiator = details.originUrl } = details;
  // A sandboxed page has no origin, but it has an address. Firefox then names no starter at all.
  const mayBePerson = type === "main_frame" && method === "GET";
  if (initiator === undefined ? mayBePerson : initiator !== "null") return initiator;
  const frame = await browser.webNavigation.getFrame({ tabId, frameId }).catch(() => undefined);
  return frame?.url.startsWith("http") ? frame.url : "null";
}

function update(details: Details, change: (known: RequestEntry) => RequestEntry): Promise<void> {
  return enqueueForTab(details.tabId, async () => {
    // The report of its start may come later, or have been lost as the background was stopped.
    if (recordingTab(details.tabId)?.stored.wasStopped) await begin(details, true);
    const known = entryOf(details);
    if (!known) return;
    const end = Math.max(known.end ?? 0, details.timeStamp);
    await acceptFrom(details.tabId, { ...change(known), end });
  });
}

/** What a page fetches from other hosts, such as analytics, is no part of the app under test. */
export function isSameHost(one: string, other: string): boolean {
  return URL.parse(one)?.hostname === URL.parse(other)?.hostname;
}

function downloadName(details: Headers & { url: string }): string | undefined {
  const disposition = header(details, "content-disposition") ?? "";
  if (!/^\s*attachment/i.test(disposition)) return undefined;
  const named = /filename="([^"]*)"|filename=([^;\s]+)/i.exec(disposition);
  return named?.[1] || named?.[2] || new URL(details.url).pathname.split("/").at(-1) || "download";
}
