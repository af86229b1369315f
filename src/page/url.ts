import { labelToName } from "@exodus/bytes/encoding.js";
import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js";
import { attribute, elementsIn, hasAttribute } from "../html/tree.ts";
import type { Page } from "./page.ts";

/** Resolves an `href` or an `action` on the page. Undefined if it is not a valid URL. */
export function resolveUrl(page: Page, href: string): URL | undefined {
  const [base] = elementsIn(page.tree, (e) => e.name === "base" && hasAttribute(e, "href"));
  const baseUrl = parseUrl((base && attribute(base, "href")) ?? "", page.url)?.href ?? page.url;
  const encoding = outputEncoding([page.encoding]);
  // Only a query is written in the page's encoding; a path is always UTF-8.
  const encoded = href.replace(/(?<=^[^?#]*)\?[^#]*/, (query) =>
    query.replace(/[^\0-\x7f]+/g, (text) => percentEncodeAfterEncoding(encoding, text, "")),
  );
  return parseUrl(encoded, baseUrl);
}

export function parseUrl(href: string, base?: string): URL | undefined {
  return URL.canParse(href, base) ? new URL(href, base) : undefined;
}

export function withoutFragment(url: string): string {
  return url.split("#", 1)[0] as string;
}

/** The first valid encoding among `labels`. UTF-8 if there is none, or if forms cannot use it. */
export function outputEncoding(labels: string[]): string {
  const name = labels.map((label) => labelToName(label)).find(Boolean);
  return !name || /^(UTF-16|replacement)/.test(name) ? "UTF-8" : name;
}

/** Whether a path matches a pattern, in which `*` stands for any text within one segment. */
export function pathMatches(path: string, pattern: string): boolean {
  const literal = (text: string) => decodePath(text).replace(/[^\w/]/g, "\\$&");
  return new RegExp(`^${pattern.split("*").map(literal).join("[^/]+")}$`).test(decodePath(path));
}

function decodePath(path: string): string {
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}
