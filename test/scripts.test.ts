import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { isInstalled } from "../scripts/dependencies.js";

let folder = "";

function write(path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text, { mode: 0o755 });
}

/** Asks for Elixir on a machine whose only programs are those in `folder`. */
function ensureElixir({ platform, uid }) {
  const script = `
    const { ensureTools } = await import("./scripts/tools.js");
    Object.defineProperty(process, "platform", { value: "${platform}" });
    process.getuid = () => ${uid};
    await ensureTools("Elixir");`;
  const options = { env: { PATH: folder }, encoding: "utf8" as const };
  return spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
}

const loggingCommand = () => `#!/bin/sh\necho "$@" >> "${folder}/log"`;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "pipewright-"));
});

afterEach(() => rmSync(folder, { recursive: true }));

test("npm packages count as installed only at their locked versions", () => {
  const packages = {
    "node_modules/needed": { version: "2.0.0" },
    "node_modules/for-another-platform": { version: "1.0.0", optional: true },
  };
  write("package-lock.json", JSON.stringify({ packages }));
  expect(isInstalled(folder)).toBe(false);
  write("node_modules/needed/package.json", '{"version": "1.0.0"}');
  expect(isInstalled(folder)).toBe(false);
  write("node_modules/needed/package.json", '{"version": "2.0.0"}');
  expect(isInstalled(folder)).toBe(true);
});

test("a program that is there is used", () => {
  write("elixir", "");
  expect(ensureElixir({ platform: "linux", uid: 0 })).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["apt-get", "linux", 0, "update\ninstall -y --no-install-recommends elixir\n"],
  ["brew", "darwin", 501, "install elixir\n"],
])("a missing program is announced and installed with %s", (manager, platform, uid, calls) => {
  write(manager, loggingCommand());
  const { status, stderr } = ensureElixir({ platform, uid });
  expect([status, stderr]).toEqual([0, expect.stringContaining("Installing Elixir")]);
  expect(readFileSync(join(folder, "log"), "utf8")).toBe(calls);
});

test("without the right to install, it names the command to run", () => {
  write("apt-get", loggingCommand());
  const { status, stderr } = ensureElixir({ platform: "linux", uid: 1000 });
  expect(status).toBe(1);
  expect(stderr).toMatch(/Missing: Elixir\. Run this.*sudo apt-get install .* elixir/s);
});
