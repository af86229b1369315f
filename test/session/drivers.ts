import { onTestFinished } from "vitest";
import { visit } from "../../src/session/index.ts";
import { startApp } from "../app/server.ts";
import { servePages } from "../support/pages.ts";

export const DRIVERS = ["http", "browser"] as const;

/** `visit` on one driver, patient with a loaded machine. The session ends with the test. */
export function visitor(driver: (typeof DRIVERS)[number]) {
  return (url: string, options = {}) => {
    const chain = visit(url, { driver, timeout: 30_000, ...options });
    const session = chain.catch(() => undefined);
    onTestFinished(async () => (await session)?.close());
    return chain;
  };
}

/** A fresh demo site that ends with the test. */
export async function demo() {
  const app = await startApp();
  onTestFinished(() => app.close());
  return app;
}

/** A few pages that are served until the test ends. */
export async function site(pages: Parameters<typeof servePages>[0]) {
  const server = await servePages(pages);
  onTestFinished(() => server.close());
  return server;
}

export function respond(status: number, headers = {}, body = "") {
  return (_request, response) => void response.writeHead(status, headers).end(body);
}

/** The message of the error that a chain fails with. */
export function failure(chain: PromiseLike<unknown>): PromiseLike<string> {
  return chain.then(
    () => Promise.reject(new Error("The chain passed.")),
    (error) => error.message,
  );
}
