import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runCommand, temporaryFolder } from "../support/command.ts";

const RECORDING = fileURLToPath(
  new URL("../fixtures/conformance/recordings/static-link.json", import.meta.url),
);

function place(cache = temporaryFolder()) {
  const cwd = temporaryFolder();
  const env = { XDG_CACHE_HOME: cache, TMPDIR: temporaryFolder() };
  const run = (...args) => runCommand(args, { cwd, env });
  const file = join(cwd, "flow_test.exs");
  const write = (...args) => run("export", RECORDING, "--out", "flow_test.exs", ...args);
  return { cwd, run, write, file, read: () => readFileSync(file, "utf8") };
}

const copyNamedIn = ({ stderr }) => readFileSync(/is kept in (.*)$/m.exec(stderr)[1], "utf8");

test("writes over its own file, and over an edit only if forced, and keeps what it replaces", async () => {
  const { write, file, read } = place();
  writeFileSync(file, "");
  expect((await write()).status).toBe(0);
  const first = read();
  const second = await write("--target", "conn-test");
  expect([second.status, copyNamedIn(second)]).toEqual([0, first]);
  expect(read()).toContain("html_response");

  appendFileSync(file, "# mine\n");
  expect(await write()).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(read()).toContain("# mine");
  const forced = await write("--force");
  expect([forced.status, copyNamedIn(forced)]).toEqual([0, expect.stringContaining("# mine")]);
  expect(await write()).toMatchObject({ status: 0, stderr: "" });
  expect(read()).not.toContain("# mine");
});

test("without a cache, the same export can be repeated, and a replaced file is still kept", async () => {
  const { write, read } = place(RECORDING);
  expect([(await write()).status, (await write()).status]).toEqual([0, 0]);
  const first = read();
  expect(copyNamedIn(await write("--target", "conn-test", "--force"))).toBe(first);
});

test.each(["--out", "--save"])("record %s refuses another's file at once", async (flag) => {
  const { run, file, read } = place();
  writeFileSync(file, "mine");
  const { status, stderr } = await run("record", "--headless", flag, "flow_test.exs");
  expect([status, read()]).toEqual([2, "mine"]);
  expect(stderr).toContain("--force");
});

test("in a project, picks the target and suggests a file", async () => {
  const { cwd, run } = place();
  const deps = '[{:phoenix, "~> 1.8"}, {:phoenix_integration, "~> 0.9"}]';
  writeFileSync(join(cwd, "mix.exs"), `defmodule Shop.MixProject do\n def deps, do: ${deps}\nend`);
  const { stdout, stderr } = await run("export", RECORDING);
  expect(stdout).toMatch(/^defmodule ShopWeb\..*follow_link\("Help"\)/s);
  expect(stderr).toContain("--out test/shop_web/features/static_link_test.exs");

  expect((await run("export", RECORDING, "--assertions", "assert-html")).stdout).toContain(
    "assert_html(",
  );
  const clash = await run(
    "export",
    RECORDING,
    "--assertions",
    "assert-html",
    "--target",
    "html-driver",
  );
  expect(clash).toMatchObject({ status: 2, stderr: expect.stringContaining("conn-test") });
});
