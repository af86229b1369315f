// The files of the site that repairs are measured on: its pages, its router and its tests.
import { EDITS, type Edit, ROUTE_EDITS } from "./edits.ts";
import { PAGES, scriptOf } from "./pages.ts";

export interface Case extends Pick<Edit, "sends" | "breaks"> {
  /** The test's name. */
  key: string;
  edit: string;
  code: string;
}

const piped = (head: string, calls: string[]) =>
  [head, ...calls.map((call) => `|> ${call}`)].join("\n    ");

/** Each edit, for each library that has a test for it. */
export function casesFor(library: "phoenixTest" | "liveViewTest"): Case[] {
  const test = (path: string, calls: string[] = []) =>
    library === "phoenixTest"
      ? piped("conn", [`visit("${path}")`, ...calls])
      : `{:ok, view, _html} = live(conn, "${path}")\n\n    ${piped("view", calls)}`;
  const pages = EDITS.flatMap(({ name, script, sends, breaks }, index) => {
    const { page, [library]: calls } = scriptOf(script);
    const path = `/${page === "login" ? "static" : "live"}/${index}`;
    return calls
      ? { key: `${library}-${index}`, edit: name, sends, breaks, code: test(path, calls) }
      : [];
  });
  const routes = ROUTE_EDITS.map(({ from, to }, index) => ({
    key: `${library}-route-${index}`,
    edit: `${from} ${to ? `moves to ${to}` : "is removed"}`,
    breaks: !to,
    code: test(from.replace(":id", "#{id}")),
  }));
  return [...pages, ...routes];
}

export function testFile(library: "phoenixTest" | "liveViewTest"): string {
  const tests = casesFor(library).map(({ key, code }) => {
    const context = code.includes("#{id}") ? "%{conn: conn, id: id}" : "%{conn: conn}";
    return `  test "${key}", ${context} do\n    ${code}\n  end\n`;
  });
  const imports =
    library === "phoenixTest"
      ? "import PhoenixTest"
      : "import Phoenix.ConnTest\n  import Phoenix.LiveViewTest\n\n  @endpoint RepairsWeb.Endpoint";
  return `defmodule Repairs.${library === "phoenixTest" ? "Phoenix" : "LiveView"}Test do
  use ExUnit.Case

  ${imports}

  setup %{test: test} do
    on_exit(fn -> Repairs.keep_journal(String.replace("#{test}", "test ", "")) end)
    %{conn: Phoenix.ConnTest.build_conn(), id: 42}
  end

${tests.join("\n")}end
`;
}

/** By their paths in the site. */
export function appFiles(isEdited: boolean): Record<string, string> {
  const pages = EDITS.flatMap(({ name, script, changes, requires = "" }, index) => {
    let html = PAGES[scriptOf(script).page];
    for (const [from, to] of isEdited ? changes : []) {
      const changed = html.replaceAll(from, to);
      if (changed === html) throw new Error(`The edit "${name}" changes nothing.`);
      html = changed;
    }
    return [
      [`pages/${index}.html`, html],
      [`pages/${index}.required`, isEdited ? requires : ""],
    ];
  });
  return { ...Object.fromEntries(pages), "lib/router.ex": router(isEdited) };
}

const LINKED = `/products /products/new /products/:id /products/:id/edit /products/:id/stock /orders/new
  /categories/new /users/settings /users/log-out /users/log-in /users/register /users/reset-password /users/sso`;

function router(isEdited: boolean): string {
  const views = [...new Set(ROUTE_EDITS.map(({ view }) => view))].map(
    (view) => `defmodule RepairsWeb.${view} do
  use Phoenix.LiveView

  def mount(params, _session, socket) do
    if connected?(socket), do: Repairs.note("${view} #{socket.assigns.live_action}", params)
    {:ok, socket}
  end

  def render(assigns), do: ~H"<p>Done</p>"
end
`,
  );
  const routes = ROUTE_EDITS.flatMap(({ view, action, from, to }) => {
    const path = isEdited ? to : from;
    return path ? `live "${path}", RepairsWeb.${view}, :${action}` : [];
  });
  const linked = LINKED.split(/\s+/).flatMap((path) =>
    ["get", "post"].map((method) => `${method} "${path}", RepairsWeb.Page, nil`),
  );
  return `${views.join("\n")}
defmodule RepairsWeb.Router do
  use Phoenix.Router, helpers: false
  import Phoenix.LiveView.Router

  live "/live/:page", RepairsWeb.PageLive
  get "/static/:page", RepairsWeb.Page, :show
  ${[...routes, ...linked].join("\n  ")}
end
`;
}
