import { expect, test } from "vitest";
import { mergeTest } from "../../src/mix/edit/merge.ts";
import { flatten, outlinesOf } from "../../src/mix/edit/outline.ts";
import { applyEdits } from "../../src/system/lines.ts";

const FACTS = {
  testCase: "Web.ConnCase",
  testCases: ["Web.ConnCase"],
  scopes: [],
  helpers: [{ name: "register_and_log_in_user", provides: ["conn"] }],
};
const module = (...parts) =>
  `defmodule Web.ATest do\n  use Web.ConnCase\n\n${parts.join("\n\n").replace(/^(?=.)/gm, "  ")}\nend\n`;
const aTest = (name, body = ":ok") => `test "${name}" do\n  ${body}\nend`;
const group = (name, ...parts) =>
  `describe "${name}" do\n${parts.join("\n\n").replace(/^(?=.)/gm, "  ")}\nend`;
const LOGIN = "setup :register_and_log_in_user";
const HEREDOC = 'test "old" do\n  """\n  # no comment\n  """\nend';
const FRESH = "setup do\n  %{conn: Phoenix.ConnTest.build_conn()}\nend";

/** The file, the exported one, and the result or the refusal. A test named "own" is replaced. */
const CASES = {
  "imports go in order, and the test before the helpers": [
    module("import A\n# Why\nimport C", HEREDOC, "# About it\ndefp old, do: 1"),
    module("import B\nimport C", "alias D.E", aTest("new", "link()"), "defp link, do: 2"),
    module(
      "import A\nimport B\n# Why\nimport C",
      "alias D.E",
      HEREDOC,
      aTest("new", "link()"),
      "# About it\ndefp old, do: 1",
      "defp link, do: 2",
    ),
  ],
  "a helper is shared if it is the same, and renamed if not": [
    module("defp a(x),\n  do: x", "defp b, do: 1"),
    module(aTest("new", 'a("é b()" <> b())'), "defp a(x), do: x", "defp b, do: 2"),
    module(
      aTest("new", 'a("é b()" <> b_2())'),
      "defp a(x),\n  do: x",
      "defp b, do: 1",
      "defp b_2, do: 2",
    ),
  ],
  "a login does not reach the other tests": [
    module(aTest("old")),
    module(LOGIN, aTest("new")),
    module(aTest("old"), group("as a logged-in user", LOGIN, aTest("new"))),
  ],
  "tests with one login share a describe": [
    module(group("as a logged-in user", LOGIN, aTest("old"))),
    module(LOGIN, aTest("new")),
    module(group("as a logged-in user", LOGIN, aTest("old"), aTest("new"))),
  ],
  "the module's login serves a test that wants it": [
    module("setup [:seed, :register_and_log_in_user]"),
    module(LOGIN, aTest("new")),
    module("setup [:seed, :register_and_log_in_user]", aTest("new")),
  ],
  "and does not reach one that does not": [
    module(LOGIN),
    module(aTest("new")),
    module(LOGIN, group("as a visitor", FRESH, aTest("new"))),
  ],
  "an update keeps the tags, and drops the helpers that only it used": [
    module(
      `@tag :slow\n${aTest("own", "a(b())")}`,
      aTest("old", "b()"),
      "defp a(x), do: x",
      "defp b, do: 1",
    ),
    module(aTest("new")),
    module(`@tag :slow\n${aTest("new")}`, aTest("old", "b()"), "defp b, do: 1"),
  ],
  "an update that needs no login leaves its describe": [
    module(aTest("old"), group("as a logged-in user", LOGIN, `@tag :slow\n${aTest("own")}`)),
    module(aTest("new")),
    module(aTest("old"), `@tag :slow\n${aTest("new")}`),
  ],
  "a module with no conn is refused": [
    module(aTest("old")).replace("ConnCase", "DataCase"),
    module(aTest("new")),
    "It uses Web.DataCase, and this test needs the conn of Web.ConnCase.",
  ],
  "so is one written with a clashing library": [
    module("import TestDispatch"),
    module("import PhoenixTest", aTest("new")),
    "It is written with TestDispatch, whose functions clash with PhoenixTest's.",
  ],
};

test("a test is merged into a module", async () => {
  const sources = [...new Set(Object.values(CASES).flatMap((each) => each.slice(0, 2)))];
  const outlines = await outlinesOf(sources);
  for (const [name, [existing, generated, expected]] of Object.entries(CASES)) {
    const replaces = flatten(outlines[sources.indexOf(existing)]).find(
      (item) => item.name === "own",
    );
    const merged = await mergeTest(
      { existing, generated, replaces },
      FACTS,
      async (lines) => lines,
    ).then(
      (edits) => applyEdits(existing, edits),
      (error) => error.message,
    );
    expect.soft(merged, name).toBe(expected);
  }
});
