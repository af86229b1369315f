import { type Conn, param, type Reply, type Route } from "./conn.ts";
import { errorPage } from "./views/layout.ts";

export async function dispatch(routes: Route[], conn: Conn): Promise<Reply> {
  for (const [method, path, handle] of routes) {
    const match = matchPath(path, conn.url);
    if (!match || method !== conn.method) continue;
    if (isForged(conn)) return errorPage(conn, 403, "Invalid CSRF token");
    return handle({ ...conn, pathParams: match });
  }
  return errorPage(conn, 404, "Not Found");
}

/** The values of the path's `:name` segments, if the URL fits it. */
export function matchPath(path: string, url: URL): Record<string, string> | undefined {
  const match = url.pathname.match(`^${path.replace(/:(\w+)/g, "(?<$1>[^/]+)")}$`);
  return match ? { ...match.groups } : undefined;
}

function isForged(conn: Conn): boolean {
  // Swoosh's mailbox has no CSRF token in its form.
  if (conn.method === "GET" || conn.url.pathname.startsWith("/dev/")) return false;
  const sent = [param(conn, "_csrf_token"), conn.headers["x-csrf-token"]];
  return !sent.includes(conn.session.csrfToken);
}
