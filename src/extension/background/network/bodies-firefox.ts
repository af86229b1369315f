import browser from "webextension-polyfill";
import { decodeHtml } from "../../../html/parser/decode.ts";
import { isWholePage } from "../../../recording/journal/entries.ts";
import { LIMITS } from "../../../recording/limits.ts";
import { acceptFrom } from "../intake/intake.ts";
import { whileRecording } from "../listeners.ts";
import { enqueue, recordingTab, whenRestored } from "../tabs/tabs.ts";
import { header } from "./headers.ts";
import { tabOfWorker } from "./service-workers.ts";
import { isSameHost, WEB_PAGES } from "./urls.ts";

/** Stop buffering here: a longer body exceeds the page limit even at four bytes per character. */
const MAX_BYTES = 4 * LIMITS.pageSize;

type Response = browser.WebRequest.OnHeadersReceivedDetailsType;

/** Reports the HTML responses of recorded tabs. */
export function watchFirefoxBodies(): void {
  whileRecording(
    browser.webRequest.onHeadersReceived,
    async (details) => {
      await whenRestored;
      const { responseHeaders, statusCode, type, originUrl = "", url } = details;
      const contentType = header(responseHeaders, "content-type") ?? "text/html";
      const isRedirect = statusCode >= 300 && header(responseHeaders, "location");
      const isOwn = type === "main_frame" || isSameHost(originUrl, url);
      if (!isOwn || !contentType.includes("html") || isRedirect) return {};
      const tabId = details.tabId < 0 ? await tabOfWorker(originUrl) : details.tabId;
      if (recordingTab(tabId)) copyBody(tabId, details, contentType);
      return {};
    },
    { urls: WEB_PAGES, types: ["main_frame", "xmlhttprequest"] },
    ["blocking", "responseHeaders"],
  );
}

function copyBody(tabId: number | undefined, details: Response, contentType: string): void {
  const { requestId, url } = details;
  const fetched = details.type !== "main_frame";
  const filter = browser.webRequest.filterResponseData(requestId);
  const chunks: ArrayBuffer[] = [];
  let size = 0;
  let at = details.timeStamp;

  // When the browser starts a load, the page's clock may start only after the headers arrive.
  if (!fetched) filter.onstart = () => (at = Date.now());
  filter.ondata = ({ data }) => {
    filter.write(data);
    if (size <= MAX_BYTES) chunks.push(data);
    size += data.byteLength;
  };
  filter.onstop = () => {
    // Queued before `close`, so that it is stored by the time the page asks for it.
    void enqueue(async () => {
      const html = decodeHtml(await new Blob(chunks).bytes(), contentType);
      if (fetched && !isWholePage(html)) return;
      const body = { kind: "body", at, url, html } as const;
      await acceptFrom(tabId, { ...body, key: `body ${requestId}`, fetched });
      // A service worker's fetch may be on behalf of a page load as well as of a script.
      if (details.tabId < 0) await acceptFrom(tabId, { ...body, key: `page ${requestId}` });
    });
    filter.close();
  };
}
