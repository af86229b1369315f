import browser from "webextension-polyfill";
import { decodeHtml } from "../../../html/decode.ts";
import { isWholePage } from "../../../recording/journal/entries.ts";
import { LIMITS } from "../../../recording/limits.ts";
import { acceptFrom } from "../intake/intake.ts";
import { whileRecording } from "../listeners.ts";
import { enqueue, recordingTab, whenRestored } from "../tabs/tabs.ts";
import { header, isSameHost, WEB_PAGES } from "./requests.ts";

/** Even at four bytes a character, this much is past the limit and will be refused. */
const MOST_BYTES = 4 * LIMITS.pageSize;

export function watchFirefoxBodies(): void {
  whileRecording(
    browser.webRequest.onHeadersReceived,
    async (details) => {
      await whenRestored;
      const contentType = header(details, "content-type") ?? "text/html";
      const redirects = details.statusCode >= 300 && header(details, "location");
      const isOwn =
        details.type === "main_frame" || isSameHost(details.originUrl ?? "", details.url);
      if (recordingTab(details.tabId) && isOwn && contentType.includes("html") && !redirects) {
        copyBody(details, contentType);
      }
      return {};
    },
    { urls: WEB_PAGES, types: ["main_frame", "xmlhttprequest"] },
    ["blocking", "responseHeaders"],
  );
}

function copyBody(details: browser.WebRequest.OnHeadersReceivedDetailsType, type: string): void {
  const { tabId, requestId, url } = details;
  const fetched = details.type !== "main_frame";
  const filter = browser.webRequest.filterResponseData(requestId);
  const chunks: ArrayBuffer[] = [];
  let size = 0;
  let at = details.timeStamp;

  // The clock of a page whose load the browser began may start only after its headers have come.
  if (!fetched) filter.onstart = () => (at = Date.now());
  filter.ondata = ({ data }) => {
    filter.write(data);
    if (size <= MOST_BYTES) chunks.push(data);
    size += data.byteLength;
  };
  filter.onstop = () => {
    // In the queue before the page can finish loading and ask whether we have its body.
    void enqueue(async () => {
      const html = decodeHtml(await new Blob(chunks).bytes(), type);
      if (fetched && !isWholePage(html)) return;
      await acceptFrom(tabId, { kind: "body", key: `body ${requestId}`, at, url, html, fetched });
    });
    filter.close();
  };
}
