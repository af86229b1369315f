import { join } from "node:path";
import { expect, test } from "vitest";
import { MixProject } from "../../src/mix/project.ts";
import { fixTests } from "../../src/workspace/fix/index.ts";
import { mixFile, projectWith } from "../support/project.ts";

// There is no Phoenix here, so the project has a small library with PhoenixTest's verbs. The real
// ones are in `npm run conformance -- repairs`.
const LIBRARY = `defmodule Browser do
  import ExUnit.Assertions

  def visit(_conn, path), do: %{__struct__: Plug.Conn, resp_body: File.read!("pages#{path}")}

  def click_link(conn, text) do
    [_, path] = Regex.run(~r/href="([^"]+)">#{text}</, conn.resp_body)
    visit(conn, path)
  end

  def assert_has(conn, _selector, text: text) do
    if conn.resp_body =~ text, do: conn, else: flunk("No #{text}")
  end
end
`;

const TESTS = `\ufeffdefmodule NotesTest do
  use ExUnit.Case
  import Browser

  test "créer" do
    # 👩‍🍳 Keep this.
    nil |> visit("/index")   |> click_link("New note") |> assert_has("h1", text: "Write")
  end

  test "changed heading" do
    nil |> visit("/index") |> click_link("New note") |> assert_has("h1", text: "Write it down")
  end

  test "removed link" do
    nil |> visit("/index") |> click_link("Delete")
  end
end
`.replaceAll("\n", "\r\n");

test("one call is rewritten, and tests that do not come to pass stay", {
  timeout: 180_000,
}, async () => {
  const { root } = projectWith({
    "mix.exs": mixFile("Notes", "notes"),
    "test/test_helper.exs": "ExUnit.start()",
    "test/support/browser.ex": LIBRARY,
    "pages/index": '<a href="/new">Add note</a> <a href="/archive">Archive</a>',
    "pages/new": "<h1>Write a note</h1>",
    "pages/archive": "<h1>Archived</h1>",
  });
  const file = { path: join(root, "test/notes_test.exs"), text: TESTS, includes: () => true };
  const { changes, tests } = await fixTests(MixProject.find(root), [file]);

  expect(changes.map(({ after }) => after)).toEqual([TESTS.replace("New note", "Add note")]);
  expect(tests.map(({ state, problem }) => problem?.kind ?? state)).toEqual([
    "repaired",
    "question",
    "broken",
  ]);
  expect(tests[0].causes).toEqual(['"New note" → "Add note"']);
  expect(tests[1].problem.message).toContain('"Write it down", but the page says "Write a note"');
});
