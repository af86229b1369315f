// The facts of a small made-up project, for tests of the set-up's rules.

const snake = (name) => name.replace(/(?<=.)[A-Z]/g, "_$&").toLowerCase();

/** `fields` gives each a type, a parent's name, or the rest of its facts. */
export function schema(name, fields, associations = []) {
  const own = Object.entries(fields).map(([field, said]) => {
    const { type = "id", parent, ...rest } = typeof said === "string" ? { type: said } : said;
    return { name: field, type, parent: parent && `Club.${parent}`, ...rest };
  });
  return {
    module: `Club.${name}`,
    source: `${snake(name)}s`,
    primaryKey: ["id"],
    param: "id",
    fields: [
      { name: "id", type: "id", generated: true },
      ...own,
      { name: "inserted_at", type: "utc_datetime", generated: true },
    ],
    associations,
  };
}

/** Each schema has a fixture, and a LiveView for its list and for one record. */
export function project(schemas, route = {}, userFields = {}) {
  const all = [...schemas, schema("User", { email: "string", ...userFields })];
  const live = { method: "GET", live: true, forward: false, pipelines: [], onMount: [], ...route };
  const logIn = { module: "ClubWeb.ConnCase", name: "register_and_log_in_user", arguments: [] };
  return {
    app: "club",
    appFolder: ".",
    elixir: "1.18.4",
    libraries: { phoenix_live_view: "1.1.0", phoenix_test: "0.11.1", lazy_html: "0.1.11" },
    testCases: ["ClubWeb.ConnCase"],
    verifiedRoutes: true,
    testFolder: "test",
    configured: ["phoenix_test"],
    repos: [{ module: "Club.Repo", adapter: "Ecto.Adapters.Postgres" }],
    routes: all.flatMap(({ source }) =>
      [`/${source}`, `/${source}/:id`].map((path) => ({ ...live, path, module: "ClubWeb.Page" })),
    ),
    schemas: all,
    makers: all.map(({ module, source }) => ({
      kind: "fixture",
      module: "Club.Fixtures",
      name: source.replace(/s$/, "_fixture"),
      arguments: [{ name: "attrs", optional: true }],
      schema: module,
      defaults: [],
      attrs: "keywords",
    })),
    helpers: [{ ...logIn, provides: ["conn", "user"] }],
    scopes: [],
  };
}

export const LOGGED_IN = '<a href="/users/log-out" data-method="delete">Log out</a>';

/** A flow's export for a project, with its body on one line. */
export function exportIn(facts, flow, target = "live-view-test") {
  const { body, steps } = flow.export({ target, project: facts, module: "ClubWeb" });
  const warnings = steps.flatMap(({ state, reason }) => (state === "warning" ? reason : []));
  const code = body.replace(/(?<=[({])\n\s*|\n\s*(?=[)}])/g, "").replace(/\s+/g, " ");
  return { code, warnings };
}
