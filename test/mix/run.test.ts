import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { runTest } from "../../src/mix/run/index.ts";
import { temporaryFolder } from "../support/command.ts";
import { mixFile, projectWith } from "../support/project.ts";

/** Runs the second test of a module, whose body starts on line 6. */
function run(body, { setup = "", ...controls } = {}) {
  const { root } = projectWith({
    "mix.exs": mixFile("Shop", "shop"),
    "test/test_helper.exs": "ExUnit.start()",
  });
  const source = `defmodule ShopTest do
  use ExUnit.Case
  test "another", do: flunk("It must not run")
  ${setup}
  test "own" do
    ${body}
  end
end`;
  const request = { path: join(root, "test/shop_test.exs"), source, test: { first: 5 } };
  return runTest(root, { ...request, onRunning() {}, ...controls });
}

test("a run reports each line, and leaves no file", async () => {
  const temporary = temporaryFolder();
  vi.stubEnv("TMPDIR", temporary);
  const lines = new Set();
  const body = 'path = Path.join(System.tmp_dir!(), "upload")\npath\n|> File.write!("x")';
  expect(await run(body, { onRunning: (line) => lines.add(line) })).toBeUndefined();
  expect([...lines]).toEqual([undefined, 6, 7, 8]);
  const left = readdirSync(temporary, { recursive: true });
  expect(left.filter((path) => /upload|pipewright_test/.test(path))).toEqual([]);
});

test("a failure has the line of its call, the message and the page", async () => {
  const body = `%{__struct__: Plug.Conn, resp_body: ["<h1>", "Café"]}
    |> then(fn conn ->
      conn
      |> Map.fetch!(:status)
    end)`;
  expect(await run(body)).toMatchObject({
    kind: "test",
    line: 9,
    message: expect.stringMatching(/^key :status not found/),
    page: { kind: "page", html: "<h1>Café" },
  });
});

test.each([
  ["compile", "missing()", "", /^The code does not compile: .*shop_test.exs:6.*missing\/0/],
  ["hung", "Process.sleep(:infinity)", "@tag timeout: 100", /^The test hung/],
  ["test", ":ok", 'setup do: raise("No user")', /^\*\* \(RuntimeError\) No user/],
  ["other", ":ok", "@tag :skip", /is skipped/],
])("a run that does not end well says why: %s", async (kind, body, setup, message) => {
  expect(await run(body, { setup })).toMatchObject({
    kind,
    message: expect.stringMatching(message),
  });
});

test("a cancelled run leaves no process, not even one that the test started", async () => {
  const cancelling = new AbortController();
  const pidFile = join(temporaryFolder(), "pid");
  const body = `{:os_pid, pid} = Port.info(Port.open({:spawn, "sleep 600"}, []), :os_pid)
    File.write!(${JSON.stringify(pidFile)}, "#{System.pid()} #{pid}")
    Process.sleep(:infinity)`;
  const onRunning = (line) => line === 8 && cancelling.abort();
  expect(await run(body, { signal: cancelling.signal, onRunning })).toMatchObject({
    kind: "cancelled",
  });
  const pids = readFileSync(pidFile, "utf8").split(" ");
  const isRunning = (pid) => {
    try {
      return process.kill(Number(pid), 0);
    } catch {
      return false;
    }
  };
  await expect.poll(() => pids.filter(isRunning)).toEqual([]);
});
