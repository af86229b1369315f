import type { IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import type { Html } from "./html.ts";
import { newToken, type Session, type Store } from "./store.ts";

export const SESSION_COOKIE = "_shop_key";

export type Params = [name: string, value: string][];

export interface Conn {
  store: Store;
  session: Session;
  /** After any `_method` override. */
  method: string;
  url: URL;
  headers: IncomingMessage["headers"];
  /** The query's fields, then the body's. A file is given by its name. */
  params: Params;
  /** The values of the route's `:name` segments. */
  pathParams: Record<string, string>;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string | Buffer;
}

export type Route = [method: string, path: string, handle: (conn: Conn) => Reply | Promise<Reply>];

export async function readConn(request: IncomingMessage, store: Store): Promise<Conn> {
  const url = new URL(`http://${request.headers.host}${request.url}`);
  const params = [...url.searchParams, ...(await readBody(request))];
  const override = request.method === "POST" && param({ params }, "_method").toUpperCase();
  return {
    store,
    session: findSession(request, store) ?? startSession(store),
    method: override || request.method,
    url,
    headers: request.headers,
    params,
    pathParams: {},
  };
}

export function findSession(request: IncomingMessage, store: Store): Session | undefined {
  const id = request.headers.cookie?.match(`(?:^|; )${SESSION_COOKIE}=([^;]*)`)?.[1];
  return store.sessions.get(id);
}

function startSession(store: Store): Session {
  const session = { id: newToken(), csrfToken: newToken(), flash: {} };
  store.sessions.set(session.id, session);
  return session;
}

async function readBody(request: IncomingMessage): Promise<Params> {
  const type = request.headers["content-type"] ?? "";
  const body = new Response(await buffer(request), { headers: { "content-type": type } });
  if (type.startsWith("application/json")) {
    return Object.entries(await body.json()).map(([name, value]) => [name, String(value)]);
  }
  if (!/^(application\/x-www-form-urlencoded|multipart\/form-data)/.test(type)) return [];
  return [...(await body.formData())].map(([name, value]) => [
    name,
    typeof value === "string" ? value : value.name,
  ]);
}

/** As in Plug, the last value wins: that is how a checkbox overrides its hidden partner. */
export function param(conn: Pick<Conn, "params">, name: string): string {
  return conn.params.findLast(([key]) => key === name)?.[1] ?? "";
}

export function listParam(conn: Conn, name: string): string[] {
  return conn.params.filter(([key, value]) => key === name && value).map(([, value]) => value);
}

export function send(type: string, body: Html | string | Buffer, status = 200): Reply {
  return {
    status,
    headers: { "content-type": `${type}; charset=utf-8` },
    body: Buffer.isBuffer(body) ? body : String(body),
  };
}

export function redirect(conn: Conn, location: string, flash: Session["flash"] = {}): Reply {
  Object.assign(conn.session.flash, flash);
  return { status: 302, headers: { location }, body: "" };
}
