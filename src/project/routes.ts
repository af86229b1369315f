import type { ProjectFacts, Route } from "./facts.ts";

export interface RouteMatch {
  route: Route;
  /** Not decoded. A glob has the rest of the path. */
  params: Record<string, string>;
}

/** The route that Phoenix would choose. `path` may have a query. */
export function routeFor(
  { routes }: ProjectFacts,
  path: string,
  method = "GET",
): RouteMatch | undefined {
  const segments = segmentsOf(path.replace(/[?#].*/s, ""));
  for (const route of routes) {
    if (route.method !== "*" && route.method !== method.toUpperCase()) continue;
    const params = paramsOf(route, segments);
    if (params) return { route, params };
  }
  return undefined;
}

/** Whether `~p` compiles for this path without a warning. It takes a route of any method. */
export function canVerify(facts: ProjectFacts, path: string): boolean {
  const methods = new Set(facts.routes.map(({ method }) => method));
  return facts.verifiedRoutes && [...methods].some((method) => routeFor(facts, path, method));
}

function segmentsOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

function paramsOf(route: Route, segments: string[]): RouteMatch["params"] | undefined {
  const parts = segmentsOf(route.path);
  const params: RouteMatch["params"] = {};
  for (const [index, part] of parts.entries()) {
    if (part.startsWith("*"))
      return { ...params, [part.slice(1)]: segments.slice(index).join("/") };
    // A parameter may follow a prefix, as in "/@:name".
    const [prefix = "", name] = part.split(":");
    const segment = segments[index];
    if (name === undefined ? segment !== part : !segment?.startsWith(prefix)) return undefined;
    if (name !== undefined) params[name] = segment?.slice(prefix.length) ?? "";
  }
  return route.forward || parts.length === segments.length ? params : undefined;
}
