import type browser from "webextension-polyfill";

type Headers = browser.WebRequest.HttpHeaders | undefined;

/** `name` is in lower case. */
export function header(headers: Headers, name: string): string | undefined {
  return headers?.find((one) => one.name.toLowerCase() === name)?.value;
}

/** The headers with which browsers, Turbo and htmx mark a prefetch. */
const PREFETCH = /^((x-)?(sec-)?purpose: prefetch|hx-preloaded: true|hx-request-type: preload)/i;

export function isPrefetch(requestHeaders: Headers): boolean {
  return requestHeaders?.some(({ name, value }) => PREFETCH.test(`${name}: ${value}`)) ?? false;
}

/** The file name, if the response is a download. */
export function downloadName(responseHeaders: Headers, url: string): string | undefined {
  const disposition = header(responseHeaders, "content-disposition") ?? "";
  if (!/^\s*attachment/i.test(disposition)) return undefined;
  const named = /filename="([^"]*)"|filename=([^;\s]+)/i.exec(disposition);
  return named?.[1] || named?.[2] || new URL(url).pathname.split("/").at(-1) || "download";
}
