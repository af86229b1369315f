import type { Browser, BrowserContext } from "playwright";
import { relocate, type Settings } from "../options.ts";

/** The browser sets these headers, and they could contain a short secret by chance. */
const STANDARD_HEADER = /^(user-agent|accept|content-|sec-|upgrade-)/i;

/** Blocks any request or socket message that would send a secret to another origin. */
export async function guardSecrets(context: BrowserContext, settings: Settings): Promise<void> {
  const { guard, origin, formerOrigin } = settings;
  if (!guard) return;

  // Only a browser-wide CDP session sees every request and redirect of all tabs and workers.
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
    // The tab may have navigated or closed meanwhile.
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
