// Chromium's webRequest API misses some request bodies, so they are read from its debugger:
// - A Blob or a cloned Request has no body there at all.
// - A form's field names are read as UTF-8. In another encoding they are garbled, or even lost.

import type browser from "webextension-polyfill";
import { bytesOfBase64, command, onDebuggerEvent, type RequestWillBeSent } from "./debugger.ts";

/** The debugger's event may come after webRequest's, especially for a large body. */
const ATTEMPTS = 30;
const RETRY_MS = 30;
/** How far apart the two APIs may time the same request. */
const SAME_REQUEST_MS = 2000;
/** How long a request stays on the list, in case the background's queue is behind. */
const KEEP_MS = 60_000;
const TEXT_TYPE = /json|text|xml|urlencoded/i;

type Start = Pick<browser.WebRequest.OnBeforeRequestDetailsType, "url" | "timeStamp">;

interface Post {
  tabId: number;
  url: string;
  at: number;
  isPageLoad: boolean;
  read(): Promise<Uint8Array | undefined>;
}

/** Recent requests whose body webRequest may lack, oldest first. */
let posts: Post[] = [];

export function watchPostData(): void {
  onDebuggerEvent<RequestWillBeSent>("Network.requestWillBeSent", (tabId, event) => {
    const { request, type, wallTime } = event;
    const isPageLoad = type === "Document";
    // If the event includes a script's body, webRequest has it too.
    if (!request.hasPostData || (!isPageLoad && request.postData !== undefined)) return;
    const at = wallTime * 1000;
    posts = posts.filter((one) => one.at > at - KEEP_MS);
    posts.push({ tabId, url: request.url, at, isPageLoad, read: readerOf(tabId, event) });
  });
}

function readerOf(tabId: number, { requestId, request, type }: RequestWillBeSent): Post["read"] {
  if (type === "Document")
    return async () => (request.postData ? new TextEncoder().encode(request.postData) : undefined);
  // Do not request an empty body: the request fails once the page has navigated.
  const entries = request.postDataEntries;
  if (entries?.length === 1 && entries[0]?.bytes === "") return async () => new Uint8Array();
  const [, contentType = ""] =
    Object.entries(request.headers).find(([name]) => /^content-type$/i.test(name)) ?? [];
  // Read text at once, before the page navigates. Forms may hold huge files, so read them lazily.
  const text = TEXT_TYPE.test(contentType) ? readPostData(tabId, requestId) : undefined;
  const isForm = contentType.startsWith("multipart/");
  return async () => (isForm ? readPostData(tabId, requestId) : text);
}

async function readPostData(tabId: number, requestId: string): Promise<Uint8Array | undefined> {
  type PostData = { postData: string; base64Encoded?: boolean };
  const found = await command<PostData>(tabId, "Network.getRequestPostData", { requestId }).catch(
    () => {},
  );
  if (!found) return undefined;
  const { postData, base64Encoded } = found;
  return base64Encoded ? bytesOfBase64(postData) : new TextEncoder().encode(postData);
}

/** The body that the debugger saw for a request that webRequest has reported. */
export async function takePostData(
  tabId: number,
  { url, timeStamp }: Start,
  isPageLoad: boolean,
): Promise<Uint8Array | undefined> {
  const matches = (post: Post) =>
    post.tabId === tabId &&
    post.isPageLoad === isPageLoad &&
    post.url === url.split("#")[0] &&
    Math.abs(post.at - timeStamp) < SAME_REQUEST_MS;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // Scripts may have several requests under way, but a page load replaces the one before it.
    const post = isPageLoad ? posts.findLast(matches) : posts.find(matches);
    if (post) {
      posts = posts.filter((one) => one !== post);
      return post.read();
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  return undefined;
}
