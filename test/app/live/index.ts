import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { WebSocketServer } from "ws";
import { type Conn, findSession, param, type Route, redirect, send } from "../conn.ts";
import { Html, html } from "../html.ts";
import { asset } from "../routes/assets.ts";
import type { LoggedRequest } from "../server.ts";
import type { Store } from "../store.ts";
import { rootLayout } from "../views/layout.ts";
import { mount } from "./channel.ts";
import { serveSocket } from "./connection.ts";
import { LiveSocket, type LiveView, newId, seal, unseal } from "./live-view.ts";
import { calls, desk } from "./pages/desk.ts";
import { account, login } from "./pages/login.ts";
import { orderForm } from "./pages/order-form.ts";
import { orderIndex, orderPage } from "./pages/orders.ts";
import { reports } from "./pages/reports.ts";
import { toHtml } from "./template.ts";

type Views = Record<string, LiveView>;

export const demoViews: Views = {
  orderIndex,
  orderForm,
  orderPage,
  desk,
  calls,
  reports,
  login,
  account,
};

const require = createRequire(import.meta.url);
const built = (name: string) => join(dirname(require.resolve(name)), `${name}.js`);

export const liveRoutes = (views: Views): Route[] => [
  asset("phoenix.js", built("phoenix")),
  asset("phoenix_live_view.js", built("phoenix_live_view")),
  asset("live.js", new URL("assets/live.js", import.meta.url)),
  asset("live.css", new URL("assets/live.css", import.meta.url)),
  ["GET", "/live", (conn) => redirect(conn, "/live/orders")],
  ["POST", "/live/currency", setCurrency],
  ...Object.entries(views).flatMap(([name, view]) =>
    (view.paths ?? []).map((path): Route => ["GET", path, (conn) => livePage(conn, name, view)]),
  ),
];

/** Events join `requests` as `{ method: "live:click", path: "the event's name", params }`. */
export function serveLive(server: Server, views: Views, store: Store, requests: LoggedRequest[]) {
  const { version } = require(join(built("phoenix_live_view"), "../../../package.json"));
  const sockets = new WebSocketServer({ noServer: true, path: "/live/websocket" });
  server.on("upgrade", (request, stream, head) => {
    const token = new URL(request.url, "http://localhost").searchParams.get("_csrf_token");
    const found = findSession(request, store);
    const session = found?.csrfToken === token ? found : undefined;
    const log = (entry: LoggedRequest) => requests.push(entry);
    sockets.handleUpgrade(request, stream, head, (ws) =>
      serveSocket(ws, { views, store, session, version, log }),
    );
  });
}

/** A LiveView's redirect hands its flash to the next page in a cookie that the client sets. */
export function takeFlashCookie(conn: Conn, request: IncomingMessage, response: ServerResponse) {
  const token = request.headers.cookie?.match(/(?:^|; )__phoenix_flash__=([^;]+)/)?.[1];
  if (!token) return;
  Object.assign(conn.session.flash, unseal(token));
  response.appendHeader("set-cookie", "__phoenix_flash__=; max-age=0; path=/");
}

function livePage(conn: Conn, name: string, view: LiveView) {
  const { store, session, url } = conn;
  const socket = new LiveSocket({ id: newId(), store, session, url, flash: session.flash });
  session.flash = {};
  mount(view, socket);
  const away = socket.order?.redirect ?? socket.order?.live_redirect;
  if (away) return redirect(conn, away.to, away.flash && unseal(away.flash));

  const token = seal({ view: name, flash: socket.flash });
  const content = new Html(toHtml(view.render(socket.assigns, socket)));
  const body = html`<div id="${socket.id}" data-phx-main data-phx-session="${token}" data-phx-static="${seal(socket.id)}">${content}</div>`;
  const head = html`<link rel="stylesheet" href="/assets/live.css">
    <script defer src="/assets/phoenix.js"></script>
    <script defer src="/assets/phoenix_live_view.js"></script>
    <script defer src="/assets/live.js"></script>`;
  const page = rootLayout(conn, socket.title, body, head).text;
  return send("text/html", page.replace("<title>", '<title data-suffix=" · Hearth">'));
}

function setCurrency(conn: Conn) {
  conn.session.currency = param(conn, "currency");
  return send("application/json", "{}");
}
