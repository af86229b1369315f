// Chromium gives response bodies only to a debugger. Firefox has no such API and does not need it.

import { decodeHtml } from "../../../html/parser/decode.ts";
import { LIMITS } from "../../../recording/limits.ts";

export const hasDebugger = typeof chrome !== "undefined" && chrome.debugger !== undefined;

/** The parts that we read of the DevTools protocol's `Network.requestWillBeSent`. */
export interface RequestWillBeSent {
  requestId: string;
  frameId?: string;
  type?: string;
  /** In epoch seconds. */
  wallTime: number;
  documentURL: string;
  initiator: { type: string };
  request: {
    method: string;
    url: string;
    headers: Record<string, string>;
    hasPostData?: boolean;
    postData?: string;
    postDataEntries?: { bytes?: string }[];
  };
}

export function command<Result>(tabId: number, method: string, params = {}): Promise<Result> {
  return chrome.debugger.sendCommand({ tabId }, method, params) as Promise<Result>;
}

/** Listens to one protocol event from all attached tabs. Does nothing in Firefox. */
export function onDebuggerEvent<Params>(
  name: string,
  listener: (tabId: number, params: Params) => unknown,
): void {
  if (!hasDebugger) return;
  chrome.debugger.onEvent.addListener(({ tabId }, method, params) => {
    if (method === name && tabId !== undefined) listener(tabId, params as Params);
  });
}

export async function attachDebugger(tabId: number): Promise<void> {
  if (!hasDebugger) return;
  await detachDebugger(tabId);
  await chrome.debugger.attach({ tabId }, "1.3");
  // Larger than our limit, so that an oversized page is reported instead of silently missing.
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

/** Undefined if the browser has dropped the body, as it does when the page navigates at once. */
export async function responseBody(tabId: number, requestId: string): Promise<string | undefined> {
  type Body = { body: string; base64Encoded: boolean };
  const found = await command<Body>(tabId, "Network.getResponseBody", { requestId }).catch(
    () => {},
  );
  return found?.base64Encoded ? decodeHtml(bytesOfBase64(found.body)) : found?.body;
}

export function bytesOfBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
