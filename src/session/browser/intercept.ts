import type { BrowserContext, CDPSession } from "playwright";
import { type HttpResponse, redirectOf } from "../messages.ts";
import { lowerCaseKeys, relocate, type Settings } from "../options.ts";

/**
 * Applies the settings that affect requests: `headers`, `formerOrigin` and `followRedirects`. It
 * uses CDP, because Playwright's routing does not see redirects.
 */
export async function intercept(
  cdp: CDPSession,
  settings: Settings,
  onStop: (redirect: HttpResponse) => void,
): Promise<void> {
  const { origin, formerOrigin, followRedirects } = settings;
  const patterns = [
    ...(Object.keys(settings.headers).length > 0 ? [{ urlPattern: `${origin}/*` }] : []),
    ...(formerOrigin ? [{ urlPattern: `${formerOrigin}/*` }] : []),
    ...(followRedirects ? [] : [{ resourceType: "Document", requestStage: "Response" } as const]),
  ];
  if (patterns.length === 0) return;

  cdp.on("Fetch.requestPaused", ({ requestId, request, ...paused }) => {
    const fulfil = (responseCode: number, headers: Record<string, string>) =>
      cdp.send("Fetch.fulfillRequest", {
        requestId,
        responseCode,
        responseHeaders: headerList(headers),
        body: "",
      });

    async function resume() {
      const { url } = request;
      if (relocate(url, settings) !== url)
        return fulfil(307, { location: relocate(url, settings) });
      if (paused.responseStatusCode === undefined && !paused.responseErrorReason) {
        const headers = headerList({ ...lowerCaseKeys(request.headers), ...settings.headers });
        return cdp.send("Fetch.continueRequest", { requestId, headers });
      }
      const pairs = paused.responseHeaders?.map(({ name, value }) => [name.toLowerCase(), value]);
      const status = paused.responseStatusCode ?? 0;
      const response = {
        url,
        status,
        headers: Object.fromEntries(pairs ?? []),
        body: new Uint8Array(),
        redirects: [],
      };
      if (!redirectOf(response)) return cdp.send("Fetch.continueRequest", { requestId });
      onStop(response);
      return fulfil(200, { "content-type": "text/html" });
    }
    // The tab may have navigated or closed meanwhile.
    resume().catch(() => {});
  });
  await cdp.send("Fetch.enable", { patterns });
}

/** Applies `formerOrigin` where `intercept` cannot: a new tab's first request, workers, sockets. */
export async function redirectFormerOrigin(
  context: BrowserContext,
  settings: Settings,
): Promise<void> {
  const { formerOrigin } = settings;
  if (!formerOrigin) return;
  await context.route(
    (url) => url.origin === formerOrigin,
    (route) =>
      route.fulfill({
        status: 307,
        headers: { location: relocate(route.request().url(), settings) },
      }),
  );
  await context.routeWebSocket(
    (url) => url.origin.replace(/^ws/, "http") === formerOrigin,
    (socket) => socket.close(),
  );
}

function headerList(headers: Record<string, string>) {
  return Object.entries(headers).map(([name, value]) => ({ name, value }));
}
