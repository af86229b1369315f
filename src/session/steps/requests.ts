import { urlEncode } from "../../page/encode.ts";
import type { FormEntry } from "../../page/entries.ts";
import { csrfToken } from "../../page/page.ts";
import { isWeb, MULTIPART, URLENCODED } from "../../page/request.ts";
import { parseUrl } from "../../page/url.ts";
import { quote } from "../errors/explain.ts";
import { redirected } from "../http/redirects.ts";
import { type HttpRequest, keepsPage, redirectOf, toHttpRequest } from "../messages.ts";
import { lowerCaseKeys, relocate } from "../options.ts";
import type { Scope } from "../scope.ts";
import { ANY, BOOLEAN, checkOptions, OBJECT } from "../validate.ts";
import { readUpload } from "./fields.ts";
import { type FormValues, flatten } from "./forms.ts";

export interface RequestOptions {
  /** Form fields, nested or as pairs. They go in the query of a GET and in the body otherwise. */
  form?: FormValues | [name: string, value: string][];
  json?: unknown;
  body?: string | Uint8Array;
  headers?: Record<string, string>;
  /** Stays on the current page, as a request made by a script would. */
  background?: boolean;
}

/** A path starting with "/" is on the origin first visited. Other URLs are relative to the page. */
export function absoluteUrl({ tab, page }: Scope, url: string): string {
  const onOrigin = String(url).startsWith("/") || page.url === "about:blank";
  const parsed =
    typeof url === "string" && parseUrl(url, onOrigin ? tab.settings.origin : page.url);
  if (!parsed || !isWeb(parsed)) throw new Error(`${quote(url)} is not a path or an http(s) URL.`);
  return relocate(parsed.href, tab.settings);
}

export async function request(scope: Scope, method: string, url: string, options: RequestOptions) {
  checkOptions(options, {
    form: OBJECT,
    json: ANY,
    body: ANY,
    headers: OBJECT,
    background: BOOLEAN,
  });
  const { tab, driver } = scope;
  const httpRequest = await build(method.toUpperCase(), absoluteUrl(scope, url), options);

  await driver.refresh();
  const isOwn = (address: string) => new URL(address).origin === tab.settings.origin;
  if (isOwn(scope.page.url)) tab.csrfToken = csrfToken(scope.page.tree) ?? tab.csrfToken;
  if (tab.csrfToken && !isRead(httpRequest.method) && isOwn(httpRequest.url))
    httpRequest.headers["x-csrf-token"] = tab.csrfToken;

  const headers = { ...httpRequest.headers, ...lowerCaseKeys(options.headers) };
  const response = await driver.send({ ...httpRequest, headers });
  if (!options.background && !keepsPage(response)) await driver.show(response);
}

function isRead(method: string): boolean {
  return method === "GET" || method === "HEAD";
}

async function build(
  method: string,
  url: string,
  { form, json, body }: RequestOptions,
): Promise<HttpRequest> {
  if ([form, json, body].filter((given) => given !== undefined).length > 1) {
    throw new Error('Give only one of "form", "json" and "body".');
  }
  if (json !== undefined) {
    const headers = { "content-type": "application/json", accept: "application/json, */*" };
    return { method, url, headers, body: Buffer.from(JSON.stringify(json)) };
  }
  if (!form)
    return { method, url, headers: {}, body: body === undefined ? body : Buffer.from(body) };

  const entries = Array.isArray(form) ? form : await entriesOf(form);
  if (isRead(method)) {
    const target = new URL(url);
    target.search = [target.search, urlEncode({ entries, encoding: "UTF-8" })]
      .filter(Boolean)
      .join("&");
    return { method, url: target.href, headers: {} };
  }
  const enctype = entries.every(([, value]) => typeof value === "string") ? URLENCODED : MULTIPART;
  return {
    ...toHttpRequest({ method: "POST", url, body: { entries, enctype, encoding: "UTF-8" } }),
    method,
  };
}

function entriesOf(form: FormValues): Promise<FormEntry[]> {
  const entries = flatten(form).flatMap(([name, values]) => {
    const key = Array.isArray(values) && !name.endsWith("[]") ? `${name}[]` : name;
    return [values]
      .flat()
      .map(
        async (value): Promise<FormEntry> => [
          key,
          typeof value === "object" ? await readUpload(value) : String(value),
        ],
      );
  });
  return Promise.all(entries);
}

export async function followRedirect({ driver }: Scope): Promise<void> {
  const { response } = driver;
  const redirect = redirectOf(response);
  if (!redirect || !response.request) {
    throw new Error(
      `The response has status ${response.status} and is not a redirect. ` +
        "To stop at redirects, visit with { followRedirects: false }.",
    );
  }
  const next = redirected(response.request, redirect);
  await (next.method === "GET" ? driver.visit(next.url) : driver.show(await driver.send(next)));
}
