import { CookieJar } from "tough-cookie";
import type { HttpRequest, HttpResponse } from "../messages.ts";
import type { Settings } from "../options.ts";
import { exchange } from "./exchange.ts";
import { follow } from "./redirects.ts";

const DEFAULT_HEADERS = {
  accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
  "user-agent": "Pipewright",
};

/** An HTTP client for one user. It keeps their cookies and follows redirects. */
export class Client {
  readonly #jar = new CookieJar(undefined, { looseMode: true });

  constructor(readonly settings: Settings) {}

  send(request: HttpRequest): Promise<HttpResponse> {
    return follow(request, this.settings, (next) => this.#exchange(next));
  }

  cookieHeader(url: string): string {
    return this.#jar.getCookieStringSync(url);
  }

  setCookie(line: string, url: string): void {
    this.#jar.setCookieSync(line, url, { ignoreError: true });
  }

  async #exchange(request: HttpRequest): Promise<HttpResponse> {
    const cookie = [request.headers.cookie, this.cookieHeader(request.url)]
      .filter(Boolean)
      .join("; ");
    const headers = { ...DEFAULT_HEADERS, ...request.headers, ...(cookie && { cookie }) };
    const { response, setCookies } = await exchange({ ...request, headers }, this.settings.timeout);
    for (const line of setCookies) this.setCookie(line, request.url);
    return response;
  }
}
