import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { isBrowserChore, listen } from "./listen.ts";

/** Returns HTML to send, or nothing after answering through `response` itself. */
type Handler = (request: IncomingMessage, response: ServerResponse, body: Buffer) => unknown;

/** Serves a few odd pages by path, for any method. `url` has no trailing slash. */
export async function servePages(pages: Record<string, string | Handler>) {
  /** `url` is the path with its query. */
  const requests: { method: string; url: string; body: string }[] = [];

  const server = createServer(async (request, response) => {
    const { method, url } = request;
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    if (!isBrowserChore(url)) requests.push({ method, url, body: body.toString() });

    const page = pages[url.split("?")[0]];
    if (page === undefined) response.statusCode = 404;
    response.setHeader("content-type", "text/html; charset=utf-8");
    const html = typeof page === "function" ? await page(request, response, body) : page;
    if (typeof page !== "function" || typeof html === "string") response.end(html ?? "Not Found");
  });

  return { ...(await listen(server)), requests };
}
