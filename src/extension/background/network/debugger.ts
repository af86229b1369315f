// Chromium gives response bodies only to a debugger. Firefox has no such API, and needs none.

import { decodeHtml } from "../../../html/decode.ts";
import { LIMITS } from "../../../recording/limits.ts";

export const hasDebugger = typeof chrome !== "undefined" && chrome.debugger !== undefined;

export function command<Result>(tabId: number, method: string, params = {}): Promise<Result> {
  return chrome.debugger.sendCommand({ tabId }, method, params) as Promise<Result>;
}

export async function attachDebugger(tabId: number): Promise<void> {
  if (!hasDebugger) return;
  await detachDebugger(tabId);
  await chrome.debugger.attach({ tabId }, "1.3");
  // Room for a page past the limit, so that it is refused and not silently missing.
  const buffers = {
    maxResourceBufferSize: 4 * LIMITS.pageSize,
    maxTotalBufferSize: 10 * LIMITS.pageSize,
  };
  await command(tabId, "Network.enable", buffers);
}

export async function detachDebugger(tabId: number): Promise<void> {
  // It fails if we were not attached.
  if (hasDebugger) await chrome.debugger.detach({ tabId }).catch(() => {});
}

/** A frame's document, if the browser's cache has it. This sends no request. */
export async function cachedBody(
  tabId: number,
  { id, url }: { id: string; url: string },
): Promise<string | undefined> {
  type Content = { content: string; base64Encoded: boolean };
  const found = await command(tabId, "Page.enable")
    .then(() => command<Content>(tabId, "Page.getResourceContent", { frameId: id, url }))
    .catch(() => {});
  await command(tabId, "Page.disable").catch(() => {});
  return (!found?.base64Encoded && found?.content) || undefined;
}

/** Undefined if the browser has dropped it, as it does when the page moves on at once. */
export async function responseBody(tabId: number, requestId: string): Promise<string | undefined> {
  type Body = { body: string; base64Encoded: boolean };
  const found = await command<Body>(tabId, "Network.getResponseBody", { requestId }).catch(
    () => {},
  );
  if (!found?.base64Encoded) return found?.body;
  return decodeHtml(Uint8Array.from(atob(found.body), (character) => character.charCodeAt(0)));
}
