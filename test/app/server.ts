import { createServer } from "node:http";
import { isBrowserChore, listen } from "../support/listen.ts";
import { type Params, readConn, SESSION_COOKIE } from "./conn.ts";
import { demoViews, liveRoutes, serveLive, takeFlashCookie } from "./live/index.ts";
import { dispatch } from "./router.ts";
import { assetRoutes } from "./routes/assets.ts";
import { homeRoutes } from "./routes/home.ts";
import { mailboxRoutes } from "./routes/mailbox.ts";
import { productRoutes } from "./routes/products.ts";
import { userRoutes } from "./routes/users.ts";
import { createStore } from "./store.ts";

export interface LoggedRequest {
  /** As on the wire: a `_method` override stays in `params`. */
  method: string;
  path: string;
  /** The query's fields, then the body's, without the CSRF token. A file is given by its name. */
  params: Params;
}

/** Serves the demo shop on loopback, with its own fresh data. `url` has no trailing slash. */
export async function startApp({ port = 0, liveViews = demoViews } = {}) {
  const store = createStore();
  const routes = [
    ...assetRoutes,
    ...homeRoutes,
    ...productRoutes,
    ...userRoutes,
    ...mailboxRoutes,
    ...liveRoutes(liveViews),
  ];
  /** All but assets, which only browsers ask for. */
  const requests: LoggedRequest[] = [];

  const server = createServer(async (request, response) => {
    try {
      const conn = await readConn(request, store);
      const path = conn.url.pathname;
      if (!path.startsWith("/assets/") && !isBrowserChore(path)) {
        const params = conn.params.filter(([name]) => name !== "_csrf_token");
        requests.push({ method: request.method, path, params });
        const cookie = `${SESSION_COOKIE}=${conn.session.id}; path=/; HttpOnly; SameSite=Lax`;
        response.setHeader("set-cookie", cookie);
        response.setHeader("cache-control", "max-age=0, private, must-revalidate");
        takeFlashCookie(conn, request, response);
      }
      const { status, headers, body } = await dispatch(routes, conn);
      response.writeHead(status, headers).end(body);
    } catch (error) {
      response.writeHead(500, { "content-type": "text/plain" }).end(error.stack);
    }
  });
  serveLive(server, liveViews, store, requests);

  return { ...(await listen(server, port)), requests };
}
