import { documentTree } from "../html/parse.ts";
import { decodeHtml, encodingOf } from "../html/parser/decode.ts";
import { withinPageSize } from "../html/parser/limits.ts";
import { encodeBody } from "../page/encode.ts";
import { Fields } from "../page/fields.ts";
import type { Page } from "../page/page.ts";
import type { PageRequest } from "../page/request.ts";

/** Header names are in lower case throughout. */
export type Headers = Record<string, string>;

export interface HttpRequest {
  method: string;
  url: string;
  headers: Headers;
  body?: Uint8Array;
}

export interface HttpResponse {
  url: string;
  status: number;
  /** Repeated headers are joined by commas. */
  headers: Headers;
  body: Uint8Array;
  /** The redirects that were followed to get here. */
  redirects: Redirect[];
  /** The last request, after any redirects. A mail has none. */
  request?: HttpRequest;
}

export interface Redirect {
  status: number;
  /** Where it led. */
  url: string;
}

export const BLANK: HttpResponse = htmlResponse("about:blank", "");

export function htmlResponse(url: string, html: string): HttpResponse {
  const headers = { "content-type": "text/html; charset=utf-8" };
  return { url, status: 200, headers, body: new TextEncoder().encode(html), redirects: [] };
}

export function toHttpRequest({ method, url, body }: PageRequest): HttpRequest {
  if (!body) return { method, url, headers: {} };
  const { contentType, chunks } = encodeBody(body);
  return { method, url, headers: { "content-type": contentType }, body: Buffer.concat(chunks) };
}

/** The query is left out, as it may hold a secret. */
export function describeRequest({ method, url }: Pick<HttpRequest, "method" | "url">): string {
  const { origin, pathname } = new URL(url);
  return `${method} ${origin}${pathname}`;
}

/** The redirect that the response asks for, if it is one. */
export function redirectOf({ url, status, headers }: HttpResponse): Redirect | undefined {
  if (![301, 302, 303, 307, 308].includes(status) || headers.location === undefined)
    return undefined;
  // Headers arrive as Latin-1, but browsers read a location as UTF-8.
  const location = Buffer.from(headers.location, "latin1").toString();
  if (!URL.canParse(location, url))
    throw new Error(`${url} redirects to "${location}", which is not a URL.`);
  const next = new URL(location, url);
  next.hash ||= new URL(url).hash;
  return { status, url: next.href };
}

export function mediaType({ headers }: HttpResponse): string {
  return (headers["content-type"] ?? "").replace(/;.*/, "").trim().toLowerCase();
}

export function bodyText({ body, headers }: HttpResponse): string {
  return decodeHtml(body, headers["content-type"]);
}

/** A browser stays on its page when a response is a download or has no content. */
export function keepsPage({ status, headers }: HttpResponse): boolean {
  return (
    status === 204 || status === 205 || /^\s*attachment/i.test(headers["content-disposition"] ?? "")
  );
}

/** The response as HTML. Other text is wrapped in `<pre>`, as a browser shows it. */
export function markupOf(response: HttpResponse): string {
  const type = mediaType(response);
  if (type === "" || type.includes("html")) return withinPageSize(bodyText(response));
  return /^text\/|json|xml|javascript/.test(type)
    ? `<pre>${escapeHtml(bodyText(response))}</pre>`
    : "";
}

export function pageOf(response: HttpResponse): Page {
  return {
    url: response.url,
    tree: documentTree(markupOf(response)),
    encoding: encodingOf(response.body, response.headers["content-type"]),
    fields: new Fields(),
  };
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
