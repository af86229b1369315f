import type { Text } from "../../page/text.ts";
import { pathMatches } from "../../page/url.ts";
import { list, Mismatch, quote } from "../errors/explain.ts";
import { type HttpResponse, mediaType, redirectOf } from "../messages.ts";
import type { Scope } from "../scope.ts";
import { COUNT, checkOptions, checkValue, OBJECT, STRING, TEXT } from "../validate.ts";
import { isValue, type WaitOptions } from "./elements.ts";
import { type FormValues, flatten } from "./forms.ts";

export interface PathOptions extends WaitOptions {
  /** The whole query, in any order. If it is left out, any query passes. */
  query?: FormValues;
}

/** The result of a check, worded to suit both `assert…` and `refute…`. */
export interface CheckResult {
  holds: boolean;
  wanted: string;
  actual: string;
}

export function expectThat(expected: boolean, { holds, wanted, actual }: CheckResult): void {
  if (holds !== expected)
    throw new Mismatch(`${expected ? "Expected" : "Did not expect"} ${wanted}, but ${actual}`);
}

export function expectPath(scope: Scope, expected: boolean, path: Text, options: PathOptions) {
  checkOptions(options, { query: OBJECT, wait: COUNT });
  const { query } = options;
  return scope.until(() => {
    const url = new URL(scope.page.url);
    expectThat(expected, {
      holds: urlMatches(url, path) && (!query || sameQuery(url, queryPairs(query))),
      wanted: `the path ${quote(path)}${query ? ` with the query ${JSON.stringify(query)}` : ""}`,
      actual: `it is ${quote(url.pathname + url.search)}.`,
    });
  }, options.wait);
}

/** `pattern` is a path with wildcards. If it has an origin or a query, those must match too. */
function urlMatches(url: URL, pattern: Text): boolean {
  checkValue("The path", pattern, TEXT);
  if (typeof pattern !== "string") return isValue(url.pathname, pattern);
  const [, origin, path = "", query, hash] =
    /^(https?:\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(pattern) ?? [];
  return (
    (!origin || origin === url.origin) &&
    pathMatches(url.pathname, path || "/") &&
    (!query || sameQuery(url, [...new URLSearchParams(query)])) &&
    (!hash || hash === url.hash)
  );
}

function queryPairs(query: FormValues): string[][] {
  return flatten(query).flatMap(([name, values]) =>
    [values].flat().map((value) => [name, String(value)]),
  );
}

function sameQuery(url: URL, wanted: string[][]): boolean {
  const sorted = (pairs: string[][]) =>
    pairs.map(([name = "", value]) => JSON.stringify([name.replace(/\[\]$/, ""), value])).sort();
  return sorted([...url.searchParams]).join() === sorted(wanted).join();
}

export function hasStatus(response: HttpResponse, status: number): CheckResult {
  checkValue("The status", status, COUNT);
  return {
    holds: response.status === status,
    wanted: `the status ${status}`,
    actual: `it is ${response.status}.`,
  };
}

export function hasHeader({ headers }: HttpResponse, name: string, value?: Text): CheckResult {
  checkValue("The header's name", name, STRING);
  if (value !== undefined) checkValue("The header's value", value, TEXT);
  const actual = headers[name.toLowerCase()];
  return {
    holds: actual !== undefined && (value === undefined || isValue(actual, value)),
    wanted: `the header ${quote(name)}${value === undefined ? "" : ` to be ${quote(value)}`}`,
    actual:
      actual === undefined
        ? `the response has only: ${Object.keys(headers).join(", ")}.`
        : `it is ${quote(actual)}.`,
  };
}

/**
 * `type` is a media type or its last part: "json" matches application/json and application/ld+json.
 */
export function hasContentType(response: HttpResponse, type: string): CheckResult {
  checkValue("The content type", type, STRING);
  const actual = mediaType(response);
  return {
    holds: [actual, ...actual.split(/[/+]/).slice(1)].includes(type.toLowerCase()),
    wanted: `the content type ${quote(type)}`,
    actual: `it is ${quote(actual)}.`,
  };
}

/** Checks the redirect that the session stopped at, or else those that it followed. */
export function hasRedirect(
  response: HttpResponse,
  to: Text | undefined,
  options: { status?: number },
): CheckResult {
  checkOptions(options, { status: COUNT });
  const { status } = options;
  const stopped = redirectOf(response);
  const redirects = stopped ? [stopped] : response.redirects;
  return {
    holds: redirects.some(
      (hop) =>
        (to === undefined || urlMatches(new URL(hop.url), to)) &&
        (status ?? hop.status) === hop.status,
    ),
    wanted: `a ${status ? `${status} ` : ""}redirect${to === undefined ? "" : ` to ${quote(to)}`}`,
    actual:
      redirects.length === 0
        ? `there was none: the status is ${response.status}.`
        : `the server redirected:${list(redirects, (hop) => `${hop.status} to ${hop.url}`)}`,
  };
}
