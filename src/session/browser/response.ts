import type { Request } from "playwright";
import { isWholePage } from "../../recording/journal/entries.ts";
import type { SentData } from "../driver.ts";
import { networkFault } from "../errors/network.ts";
import {
  bodyText,
  describeRequest,
  type Headers,
  type HttpRequest,
  type HttpResponse,
  type Redirect,
} from "../messages.ts";

/** Errors of page loads that the server did answer: a download, no content, an empty error page. */
const ANSWERED = /ERR_ABORTED|ERR_HTTP_RESPONSE_CODE_FAILURE|ERR_INVALID_RESPONSE/;

/** The response to a page load. Throws if the browser got none. */
export async function responseTo(
  request: Request,
  downloaded?: () => Promise<Uint8Array>,
): Promise<HttpResponse | undefined> {
  const response = await request.response();
  const failure = request.failure()?.errorText;
  const sent = requestOf(request);
  if (failure && !ANSWERED.test(failure))
    throw new Error(`${describeRequest(sent)} ${networkFault(failure)}`);
  if (!response) return undefined;

  const isDownload = failure?.includes("ERR_ABORTED") && ![204, 205].includes(response.status());
  const [received, body, redirects] = await Promise.all([
    response.allHeaders(),
    (isDownload && downloaded ? downloaded() : response.body()).catch(() => new Uint8Array()),
    redirectsBefore(request),
  ]);
  const headers = Object.fromEntries(
    Object.entries(received).map(([name, value]) => [name, value.replaceAll("\n", ", ")]),
  );
  return {
    url: response.url(),
    status: response.status(),
    headers,
    body,
    redirects,
    request: sent,
  };
}

/** The response, if a script such as Turbo fetched a whole page. Other fetches do not count. */
export async function fetchedPage(request: Request): Promise<HttpResponse | undefined> {
  const response = await responseTo(request).catch(() => undefined);
  return response && isWholePage(bodyText(response)) ? response : undefined;
}

export function requestOf(request: Request): HttpRequest {
  const body = request.postDataBuffer() ?? undefined;
  const headers: Headers = body ? { "content-type": request.headers()["content-type"] ?? "" } : {};
  return { method: request.method(), url: request.url(), headers, body };
}

/** The request's form fields or JSON. Other bodies are skipped, since they may be large files. */
export function dataSentBy(request: Request): SentData {
  const type = request.headers()["content-type"] ?? "";
  if (type.includes("urlencoded"))
    return { params: [...new URLSearchParams(request.postData() ?? "")] };
  return type.includes("json") ? { body: request.postData() ?? undefined } : {};
}

async function redirectsBefore(last: Request): Promise<Redirect[]> {
  const redirects: Redirect[] = [];
  for (let to = last, from = to.redirectedFrom(); from; to = from, from = to.redirectedFrom()) {
    redirects.unshift({ status: (await from.response())?.status() ?? 0, url: to.url() });
  }
  return redirects;
}
