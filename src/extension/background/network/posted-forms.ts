// Chromium's webRequest reads a form's names as UTF-8. In another encoding they come garbled, and
// of two that garble alike one is lost. Its debugger has the form as it was sent.

import type browser from "webextension-polyfill";
import { hasDebugger } from "./debugger.ts";

const ATTEMPTS = 10;
const RETRY_MS = 30;

type Start = browser.WebRequest.OnBeforeRequestDetailsType;
type Posted = { url: string; postData?: string };

let latest: (Posted & { tabId?: number }) | undefined;

export function watchPostedForms(): void {
  if (!hasDebugger) return;
  chrome.debugger.onEvent.addListener(({ tabId }, method, params) => {
    const { type, request } = params as { type?: string; request: Posted };
    if (method === "Network.requestWillBeSent" && type === "Document")
      latest = { tabId, ...request };
  });
}

/** The body of a request whose form is in `charset`. */
export async function asSent(
  { tabId, url, requestBody }: Pick<Start, "tabId" | "url" | "requestBody">,
  charset: string,
): Promise<Start["requestBody"]> {
  if (!hasDebugger || !requestBody?.formData || /^utf-?8$/i.test(charset)) return requestBody;
  const isTold = () => latest?.tabId === tabId && latest.url === url.split("#")[0];
  for (let attempt = 0; attempt < ATTEMPTS && !isTold(); attempt++)
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  const text = isTold() ? latest?.postData : undefined;
  latest = undefined;
  // A multipart body is not ASCII, so the debugger has garbled that one.
  if (!text || text.includes("\r\n")) return requestBody;
  return { raw: [{ bytes: new TextEncoder().encode(text).buffer }] };
}
