import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { launchBrowser } from "../../../src/cli/record/browser.ts";
import { TabRecorder } from "../../../src/cli/record/tab-recorder.ts";
import { exportRecording } from "../../../src/export/index.ts";
import { parseRecording, serializeRecording } from "../../../src/recording/file.ts";
import { LEAN_CHROMIUM } from "../../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../../src/session/browser/find-browser.ts";
import { visit } from "../../../src/session/index.ts";
import { startApp } from "../../app/server.ts";
import { SEEDED_USER } from "../../app/store.ts";
import { demo } from "../../session/drivers.ts";
import { runCommand } from "../../support/command.ts";
import { FLOWS } from "./flows.ts";

vi.setConfig({ testTimeout: 400_000 });

const ROOT = join(import.meta.dirname, "../../..");
const env = { PIPEWRIGHT_PASSWORD: SEEDED_USER.password };
const folder = mkdtempSync(join(tmpdir(), "pipewright-"));
const files = Object.keys(FLOWS).map((name) => join(folder, `${name}.json`));
let recorded: Awaited<ReturnType<typeof startApp>>;
let expected: string[];

beforeAll(async () => {
  recorded = await startApp();
  const browser = await launchBrowser({ headless: true });
  try {
    for (const [index, flow] of Object.values(FLOWS).entries()) {
      const page = await browser.context.newPage();
      const recorder = await TabRecorder.start(browser, { page });
      await flow(page, recorded.url);
      writeFileSync(files[index], serializeRecording(await recorder.stop()));
      await page.close();
      await browser.context.clearCookies();
    }
  } finally {
    await browser.close();
  }
  // On the apps below, the product and the order that the flows create get the next id.
  expected = received(recorded).map((line) =>
    line.replace("/products/13", "/products/14").replace("id=4", "id=5"),
  );

  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/pipewright"));
  for (const name of ["vitest", "@playwright"])
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
}, 400_000);

afterAll(async () => {
  await recorded.close();
  rmSync(folder, { recursive: true });
});

/**
 * Takes the requests since the last call. Left out are the mailbox, which a test reads as JSON,
 * and a form's changes, whose number depends on the pace of typing.
 */
function received({ requests }): string[] {
  return requests
    .splice(0)
    .filter(({ method, path }) => method !== "live:change" && !path.startsWith("/dev/mailbox"))
    .map(
      ({ method, path, params }) =>
        `${method} ${path} ${params.map((pair) => pair.join("=")).join("&")}`,
    )
    .map((line) =>
      line
        .replace(/[\w-]{32,}/, "TOKEN")
        .replace(/a long chosen phrase|Made-up passw0rd!\d*/, "CHOSEN"),
    );
}

async function appWithOtherIds() {
  const app = await demo();
  const session = await visit(`${app.url}/products/new`, { timeout: 60_000 })
    .submitForm("#product-form", { product: { name: "Earlier" } })
    .visit("/live/orders/new")
    .fillIn("Customer", "Earlier")
    .submit()
    .assertText("Order created");
  await session.close();
  received(app);
  return app;
}

/** Writes each recording's test into the folder. None may have a warning. */
function exportAll(target: string): string[] {
  return files.map((file, index) => {
    const { code, fileName, steps } = exportRecording(parseRecording(readFileSync(file)), {
      target,
    });
    writeFileSync(join(folder, `${index}-${fileName}`), code);
    expect(steps.filter(({ state }) => state === "warning")).toEqual([]);
    return `${index}-${fileName}`;
  });
}

async function runTests(bin: string, args: string[], baseUrl: string) {
  const options = { cwd: folder, env: { ...process.env, ...env, BASE_URL: baseUrl } };
  await promisify(execFile)(join(ROOT, "node_modules/.bin", bin), args, options).catch((error) => {
    throw new Error(error.stdout + error.stderr);
  });
}

test.each(["http", "browser"])(
  "replay on the %s driver sends what the person sent",
  async (driver) => {
    const app = await appWithOtherIds();
    const { status, stdout, stderr } = await runCommand(
      ["replay", ...files, "--driver", driver, "--base-url", app.url],
      { env },
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/✓ 3\/\d+ Click “New Product”.*4 passed, 0 failed/s);
    expect(received(app)).toEqual(expected);
    expect(recorded.requests).toEqual([]);
  },
);

test("the typescript target passes under Vitest, and sends what the person sent", async () => {
  const app = await appWithOtherIds();
  const imports = exportAll("typescript").map((name) => `import "./${name}";\n`);
  writeFileSync(join(folder, "in-order.test.ts"), imports.join(""));
  await runTests("vitest", ["run", "in-order", "--testTimeout=60000"], app.url);
  expect(recorded.requests).toEqual([]);
  expect(received(app)).toEqual(expected);
});

test("the playwright target passes under Playwright Test, and sends what the person sent", async () => {
  const app = await appWithOtherIds();
  exportAll("playwright");
  const use = { launchOptions: { executablePath: findChromium(), args: [LEAN_CHROMIUM] } };
  const config = {
    testMatch: "*.spec.ts",
    workers: 1,
    timeout: 120_000,
    expect: { timeout: 30_000 },
    use,
  };
  writeFileSync(join(folder, "playwright.config.mjs"), `export default ${JSON.stringify(config)};`);
  await runTests("playwright", ["test"], app.url);
  expect(received(app)).toEqual(expected);
});

test("replay exits with 2 for a missing secret, and with 1 at the step that fails", async () => {
  const app = await demo();
  const args = ["replay", files[3], "--base-url", app.url];
  expect(await runCommand(args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Set PIPEWRIGHT_PASSWORD"),
  });
  expect(app.requests).toEqual([]);

  const { status, stdout, stderr } = await runCommand(args, {
    env: { PIPEWRIGHT_PASSWORD: "hunter2" },
  });
  expect(status).toBe(1);
  expect(stderr).toContain("failed at step 4, Click “Log in once”");
  expect(stdout + stderr).not.toContain("hunter2");
});
