import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const MAIN = fileURLToPath(new URL("../../dist/lib/cli/main.js", import.meta.url));

/** An empty folder that lasts as long as the test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "pipewright-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Starts the built command. `output` grows as it prints; the test's end stops it. */
export function startCommand(args: string[], { cwd = tmpdir(), env = {} } = {}) {
  // The checksums of the files that it writes stay out of the developer's own cache.
  const XDG_CACHE_HOME = join(tmpdir(), "pipewright-test-cache");
  const child = spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: { ...process.env, XDG_CACHE_HOME, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  const interrupt = () => {
    child.kill("SIGINT");
    return ended;
  };
  onTestFinished(async () => void (await interrupt()));
  return { output, ended, interrupt };
}

export function runCommand(...args: Parameters<typeof startCommand>) {
  return startCommand(...args).ended;
}
