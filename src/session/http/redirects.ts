import { isWeb } from "../../page/request.ts";
import { MAX_REDIRECTS, REDIRECT_LOOP } from "../errors/network.ts";
import {
  describeRequest,
  type HttpRequest,
  type HttpResponse,
  type Redirect,
  redirectOf,
} from "../messages.ts";
import { relocate, type Settings } from "../options.ts";

/** Sends a request with `sendOnce`, and follows its redirects if the settings say so. */
export async function follow(
  first: HttpRequest,
  settings: Settings,
  sendOnce: (request: HttpRequest) => Promise<HttpResponse>,
): Promise<HttpResponse> {
  const redirects: Redirect[] = [];
  for (let next = first; ; ) {
    const request = { ...next, url: relocate(next.url, settings) };
    const { origin, protocol } = new URL(request.url);
    if (!isWeb(new URL(request.url))) throw new Error(`A "${protocol}" URL cannot be loaded.`);
    settings.guard?.check(request.url, `${request.url}\n${new TextDecoder().decode(request.body)}`);
    const own = origin === settings.origin ? settings.headers : {};
    const response = await sendOnce({ ...request, headers: { ...own, ...request.headers } });
    const redirect = settings.followRedirects ? redirectOf(response) : undefined;
    if (!redirect) return { ...response, request, redirects };
    if (redirects.push(redirect) > MAX_REDIRECTS) {
      const last = redirects.slice(-4).map(({ url }) => new URL(url).pathname);
      throw new Error(`${describeRequest(first)} ${REDIRECT_LOOP} It ends: ${last.join(" → ")}`);
    }
    next = redirected(request, redirect);
  }
}

/** The request that a browser sends next after a redirect. */
export function redirected(request: HttpRequest, { status, url }: Redirect): HttpRequest {
  const headers = { ...request.headers };
  if (new URL(url).origin !== new URL(request.url).origin) {
    for (const name of ["authorization", "cookie", "x-csrf-token", "referer"]) delete headers[name];
  }
  const becomesGet =
    status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
  if (!becomesGet) return { ...request, url, headers };
  for (const name of ["content-type", "origin", "x-csrf-token"]) delete headers[name];
  return { method: "GET", url, headers };
}
