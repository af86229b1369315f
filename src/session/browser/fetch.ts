import { type BrowserContext, errors } from "playwright";
import { networkFault, tooSlow } from "../errors/network.ts";
import { describeRequest, type HttpRequest, type HttpResponse } from "../messages.ts";

/** Sends one request with the browser's cookies, and reads the whole response. */
export async function fetchIn(
  context: BrowserContext,
  request: HttpRequest,
  timeout: number,
): Promise<HttpResponse> {
  const { url, method, headers, body } = request;
  try {
    const options = { method, headers, data: body && Buffer.from(body), maxRedirects: 0, timeout };
    const response = await context.request.fetch(url, options);
    return {
      url,
      status: response.status(),
      headers: response.headers(),
      body: await response.body(),
      redirects: [],
    };
  } catch (error) {
    const problem =
      error instanceof errors.TimeoutError
        ? tooSlow(timeout, false)
        : networkFault(reasonOf(error));
    throw new Error(`${describeRequest(request)} ${problem}`);
  }
}

/** A Playwright error's message, without the call's name and its log. */
export function reasonOf(error: unknown): string {
  return (error as Error).message.replace(/^\w+\.\w+: |\n.*/gs, "");
}
