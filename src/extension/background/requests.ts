import browser from "webextension-polyfill";
import type { Request } from "../../recording/format.ts";
import type { Exchange } from "../../recording/journal.ts";
import { acceptFrom } from "./intake.ts";
import { whileRecording } from "./listeners.ts";
import { inOwnTurn } from "./new-tabs.ts";
import { asSent, watchPostedForms } from "./posted-forms.ts";
import { bodyOfRequest } from "./request-body.ts";
import { recordingTab } from "./tabs.ts";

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
    (details) => void inOwnTurn(details.tabId, () => begin(details)),
    filter,
    ["requestBody"],
  );
  whileRecording(
    onSendHeaders,
    (details) => {
      const has = (line: RegExp) =>
        details.requestHeaders?.some(({ name, value }) => line.test(`${name}: ${value}`));
      if (has(PREFETCH)) void update(details, () => ({}), { prefetch: true });
      const isNameless = !(details as Details).initiator && !details.originUrl;
      if (isNameless && has(FROM_A_PAGE)) void update(details, () => ({}), { byPerson: false });
    },
    filter,
    ["requestHeaders"],
  );
  whileRecording(
    onBeforeRedirect,
    (details) => {
      const hop = { status: details.statusCode, url: details.redirectUrl };
      void update(details, ({ redirects }) => ({ redirects: [...redirects, hop] }));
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
      void update(details, () => response);
    },
    filter,
    ["responseHeaders"],
  );
  whileRecording(
    onErrorOccurred,
    (details) => {
      // A page that is left while it still loads has not failed.
      void update(details, ({ status }) => (status ? {} : { error: details.error }));
    },
    filter,
  );
}

async function begin(details: Details, partial?: boolean): Promise<void> {
  const { tabId, requestId, timeStamp: at, method, url, type, frameId } = details;
  const tab = recordingTab(tabId);
  const key = `request ${requestId}`;
  // Each hop of a redirect begins again under the same id.
  if (!tab || tab.take.entry(key) || PLUMBING.test(url)) return;
  const starter = await starterOf(details);
  const byPage = starter !== undefined && !/^(chrome|moz)[-:]|^about:/.test(starter);
  const kind = type === "main_frame" ? "document" : "fetch";
  if (kind === "fetch" && !(byPage && isSameHost(starter, url))) return;
  // Scripts send UTF-8, whatever the page is in.
  const charset = type === "xmlhttprequest" ? "utf-8" : tab.take.charset;
  const body = bodyOfRequest(await asSent(details, charset), charset);
  const request: Request = { kind, method, url, ...body, redirects: [] };
  await acceptFrom(tabId, {
    kind: "request",
    key,
    at,
    request,
    byPerson: !byPage,
    inFrame: frameId > 0,
    partial,
  });
}

async function starterOf(details: Details): Promise<string | undefined> {
  const { tabId, frameId, type, method, initiator = details.originUrl } = details;
  // A sandboxed page has no origin, but it has an address. Firefox then names no starter at all.
  const mayBePerson = type === "main_frame" && method === "GET";
  if (initiator === undefined ? mayBePerson : initiator !== "null") return initiator;
  const frame = await browser.webNavigation.getFrame({ tabId, frameId }).catch(() => undefined);
  return frame?.url.startsWith("http") ? frame.url : "null";
}

function update(
  details: Details,
  change: (request: Request) => Partial<Request>,
  more: Partial<Exchange> = {},
): Promise<void> {
  return inOwnTurn(details.tabId, async () => {
    const tab = recordingTab(details.tabId);
    // Unless the request is known, the background may have been stopped as it heard of its start.
    if (tab?.take.wasStopped) await begin(details, true);
    const entry = tab?.take.entry(`request ${details.requestId}`);
    if (!tab || entry?.kind !== "request") return;
    const request = { ...entry.request, ...change(entry.request) };
    await acceptFrom(details.tabId, { ...entry, ...more, request, end: details.timeStamp });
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
