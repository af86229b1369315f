import type { Browser, BrowserContext } from "playwright";
import { relocate, type Settings } from "../options.ts";

/** The browser writes these, and a short secret could be in them by chance. */
const STANDARD_HEADER = /^(user-agent|accept|content-|sec-|upgrade-)/i;

/** Stops each request and socket message that would take a secret to another origin. */
export async function guardSecrets(context: BrowserContext, settings: Settings): Promise<void> {
  const { guard, origin, formerOrigin } = settings;
  if (!guard) return;

  // Only the browser's own session sees every hop of every tab, frame and worker.
  const cdp = await (context.browser() as Browser).newBrowserCDPSession();
  context.on("close", () => cdp.detach().catch(() => {}));
  cdp.on("Fetch.requestPaused", ({ requestId, request }) => {
    const { url, headers, postDataEntries = [] } = request;
    const location = relocate(url, settings);
    const body = Buffer.concat(
      postDataEntries.map(({ bytes = "" }) => Buffer.from(bytes, "base64")),
    );
    function answer() {
      if (location !== url) {
        const responseHeaders = [{ name: "location", value: location }];
        return cdp.send("Fetch.fulfillRequest", { requestId, responseCode: 307, responseHeaders });
      }
      const own = Object.entries(headers).filter(([name]) => !STANDARD_HEADER.test(name));
      return guard?.refusal(url, [url, body, ...own.map(([, value]) => value)].join("\n"))
        ? cdp.send("Fetch.failRequest", { requestId, errorReason: "BlockedByClient" })
        : cdp.send("Fetch.continueRequest", { requestId });
    }
    // The tab may have moved on, or closed.
    answer().catch(() => {});
  });
  await cdp.send("Fetch.enable");

  await context.routeWebSocket(
    (url) => ![origin, formerOrigin].includes(url.origin.replace(/^ws/, "http")),
    (socket) => {
      const url = socket.url();
      if (guard.refusal(url, url)) return socket.close();
      const server = socket.connectToServer();
      socket.onMessage((message) => guard.refusal(url, String(message)) || server.send(message));
    },
  );
}
