// A Mix project that needs no dependency. Its app gives a page for each path, and it has just enough
// of PhoenixTest's verbs to run an exported test. The real libraries are in `npm run conformance`.
import { parseRecording } from "../../src/recording/file.ts";

export const appWith = (link: string) => `defmodule Notes do
  def page("/"), do: ~s(<a href="/new">${link}</a>)
  def page("/new"), do: "<h1>#{Application.fetch_env!(:notes, :heading)}</h1>"
end
`;

export const configWith = (heading: string) => `import Config
config :notes, heading: "${heading}"
`;

export const PLAIN_APP = {
  "mix.exs": `defmodule Notes.MixProject do
  use Mix.Project

  def project do
    [app: :notes, version: "1.0.0", elixirc_paths: ["lib", "test/support"], deps: deps()]
  end

  defp deps do
    []
  end
end
`,
  "config/config.exs": configWith("Write a note"),
  "lib/notes.ex": appWith("New note"),
  "lib/endpoint.ex": "defmodule NotesWeb.Endpoint do\n  @behaviour Phoenix.Endpoint\nend\n",
  "test/test_helper.exs": "ExUnit.start()\n",
  "test/support/library.ex": `defmodule NotesWeb.ConnCase do
  use ExUnit.CaseTemplate
  setup do: {:ok, conn: nil}
end

defmodule PhoenixTest do
  import ExUnit.Assertions

  def visit(_conn, path),
    do: %{__struct__: Plug.Conn, request_path: path, resp_body: Notes.page(path)}

  def click_link(conn, text) do
    [_, path] = Regex.run(~r/href="([^"]+)">#{text}</, conn.resp_body)
    visit(conn, path)
  end

  def assert_has(conn, _selector, text: text),
    do: if(conn.resp_body =~ text, do: conn, else: flunk("No #{text}"))

  def assert_path(%{request_path: path} = conn, path), do: conn
end
`,
};

const [HOME, NEW] = ["/", "/new"].map((path) => `http://localhost:4000${path}`);
const load = (url: string, page: string) => ({
  requests: [{ kind: "document", method: "GET", url, redirects: [], status: 200 }],
  events: [],
  dialogs: [],
  after: { url, page },
});

/** Follows the app's link. */
export const NEW_NOTE = parseRecording(
  JSON.stringify({
    version: 1,
    title: "new note",
    steps: [
      { type: "visit", url: HOME, cause: "address", effect: load(HOME, "home") },
      {
        type: "click",
        before: { url: HOME, page: "home" },
        target: { tag: "a", name: "New note", node: "/1/2/1", selectors: ["a"] },
        effect: load(NEW, "new"),
      },
    ],
    pages: { home: '<a href="/new">New note</a>', new: "<h1>Write a note</h1>" },
  }),
);
