import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { exportRecording } from "../../../src/export/index.ts";
import type { Recording } from "../../../src/recording/format.ts";
import { LEAN_CHROMIUM } from "../../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../../src/session/browser/find-browser.ts";
import { temporaryFolder } from "../../support/command.ts";

const ROOT = join(import.meta.dirname, "../../..");

/** Runs the recordings' exports, in order, as a user's project would. */
export async function runExports(
  recordings: Recording[],
  target: "playwright" | "typescript",
  baseUrl: string,
) {
  const folder = temporaryFolder();
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/pipewright"));
  for (const name of ["@playwright", "vitest"])
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));

  const names = recordings.map((recording, index) => {
    const name = `${String(index).padStart(2, "0")}.spec.ts`;
    write(name, exportRecording(recording, { target }).code);
    return name;
  });
  write("in-order.ts", names.map((name) => `import "./${name}";\n`).join(""));
  // A call that times out before its test does prints Playwright's call log.
  const use = {
    actionTimeout: 30_000,
    navigationTimeout: 30_000,
    launchOptions: { executablePath: findChromium(), args: [LEAN_CHROMIUM] },
  };
  const configs = {
    playwright: { workers: 1, timeout: 120_000, expect: { timeout: 30_000 }, use },
    vitest: { test: { include: ["in-order.ts"], testTimeout: 60_000 } },
  };
  const [bin, command] = target === "playwright" ? ["playwright", "test"] : ["vitest", "run"];
  write(`${bin}.config.mjs`, `export default ${JSON.stringify(configs[bin])};`);

  const options = { cwd: folder, env: { ...process.env, BASE_URL: baseUrl } };
  await promisify(execFile)(join(ROOT, "node_modules/.bin", bin), [command], options).catch(
    (error) => {
      throw new Error(error.stdout + error.stderr);
    },
  );
}
