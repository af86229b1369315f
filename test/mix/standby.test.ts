import { execFileSync } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Standby } from "../../src/mix/run/standby.ts";
import { projectWith } from "../support/project.ts";
import { appWith, configWith, PLAIN_APP } from "./plain-app.ts";

// It fails on purpose, so that its message says what it saw.
const SOURCE = `defmodule NotesTest do
  use ExUnit.Case

  test "own" do
    warm = :persistent_term.get(Pipewright.Standby, []) != []
    library = if Code.ensure_loaded?(Library), do: apply(Library, :version, []), else: "none"
    flunk("#{if warm, do: "warm", else: "cold"} #{Notes.page("/")} #{Notes.page("/new")} #{library}")
  end
end`;

// A fetched dependency would need Git or Hex. To the waiting VM, this is just the same.
const WITH_LIBRARY = `Code.prepend_path("library")
${PLAIN_APP["mix.exs"].replace("deps: deps()", "prune_code_paths: false")}`;

test("a run that was started ahead sees each change, and leaves no process", {
  timeout: 240_000,
}, async () => {
  const { root, write } = projectWith({
    ...PLAIN_APP,
    "mix.exs": WITH_LIBRARY,
    "library/library.ex": "defmodule Library, do: def(version, do: 1)",
  });
  execFileSync("elixirc", ["library.ex"], { cwd: join(root, "library") });
  let edits = 0;
  /** Mix goes by whole seconds. */
  const edit = (path, text) => {
    const later = new Date(Date.now() + 60_000 * ++edits);
    write(path, text);
    utimesSync(join(root, path), later, later);
  };
  const children = [];
  const note = ({ process }) => children.push(process);
  subscribe("child_process", note);
  onTestFinished(() => void unsubscribe("child_process", note));
  const running = () =>
    children.filter(
      (child) => child.spawnfile === "elixir" && child.exitCode === null && !child.signalCode,
    );

  const standby = new Standby();
  onTestFinished(() => standby.stop());
  const request = { path: join(root, "test/a_test.exs"), source: SOURCE, test: { first: 4 } };
  const run = async () => (await standby.run(root, { ...request, onRunning() {} })).message;

  expect(await run()).toMatch(/^cold .*New note.*Write a note.* 1$/);
  edit("lib/notes.ex", appWith("Add a note"));
  edit("config/config.exs", configWith("Compose"));
  expect(await run()).toMatch(/^warm .*Add a note.*Compose.* 1$/);
  // The waiting VM has the library loaded, and must not be believed.
  edit("mix.exs", PLAIN_APP["mix.exs"]);
  expect(await run()).toMatch(/^cold .* none$/);

  await expect.poll(running).toHaveLength(1);
  await standby.stop();
  expect(running()).toEqual([]);
});
