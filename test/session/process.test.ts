import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { chromium } from "playwright";
import { expect, onTestFinished, test } from "vitest";
import { LEAN_CHROMIUM } from "../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../src/session/browser/find-browser.ts";
import { site } from "./drivers.ts";

const ENTRY = new URL("../../src/session/index.ts", import.meta.url).href;

/** Runs a script, under no test runner, that never closes its session. */
async function run(options: object, last = "") {
  const { url } = await site({ "/": '<a href="/end">Next</a>', "/end": "The end" });
  const script = `
    import { createRequire } from "node:module";
    import { visit } from "${ENTRY}";
    const session = await visit("${url}", ${JSON.stringify({ timeout: 60_000, ...options })}).clickLink("Next");
    const loaded = Object.keys(createRequire("${ENTRY}").cache);
    console.log(session.text(), loaded.some((path) => path.includes("playwright-core")));
    ${last}`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", script];
  return (await promisify(execFile)(process.execPath, args, { timeout: 100_000 })).stdout;
}

test("the http driver never loads Playwright", async () => {
  expect(await run({})).toBe("The end false\n");
});

test("a failing chain that nobody awaits still fails the process", async () => {
  await expect(run({}, 'session.assertText("Absent")')).rejects.toThrow(
    'assertText("Absent") failed',
  );
});

test("a process exits by itself after using a local browser", { timeout: 120_000 }, async () => {
  expect(await run({ driver: "browser" })).toBe("The end true\n");
});

test("and after using a remote one", { timeout: 120_000 }, async () => {
  const server = await chromium.launchServer({
    executablePath: findChromium(),
    args: [LEAN_CHROMIUM],
    host: "127.0.0.1",
  });
  onTestFinished(() => server.close());
  expect(await run({ driver: "browser", remote: server.wsEndpoint() })).toBe("The end true\n");
});
