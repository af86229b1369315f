import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright";
import { exportCommand } from "../src/cli/export.ts";
import { recordCommand } from "../src/cli/record/index.ts";
import { UsageError } from "../src/system/errors.ts";
import { startApp } from "../test/app/server.ts";
import { createProduct } from "../test/app/tour.ts";
import { chromiumSurface } from "../test/support/browser/chromium.ts";
import { openDevtools, showPanel } from "../test/support/browser/chromium-devtools.ts";
import { View } from "../test/support/browser/view.ts";
import { root, say } from "./run.js";

const { DISPLAY, WAYLAND_DISPLAY } = process.env;
const hasDisplay = process.platform !== "linux" || DISPLAY || WAYLAND_DISPLAY;

const HOW_TO = `
Use the demo shop: create a product, for example. Then, in the Pipewright panel:
  - Select a step to see what the test asserts after it.
  - Press Save and Run test. The shop is a Node app, so its test runs under Vitest.
  - Choose PhoenixTest above the code to read the same test in Elixir.`;

/** A Vitest project for Save and Run, so that the demo writes no test into this repository. */
function makeProject(folder: string): string {
  const project = join(folder, "demo-shop");
  const modules = join(project, "node_modules");
  mkdirSync(modules, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "type": "module" }\n');
  // On Windows, only a junction needs no privileges.
  symlinkSync(root, join(modules, "pipewright"), "junction");
  symlinkSync(join(root, "node_modules/vitest"), join(modules, "vitest"), "junction");
  return project;
}

async function handOver(tab: Page) {
  // The recording goes on, even in a version of Chrome whose devtools we cannot steer.
  await openDevtools(tab)
    .then(showPanel)
    .catch(() => {});
  if (!tab.isClosed()) say(HOW_TO);
  return undefined;
}

async function runTour(url: string) {
  say("There is no display, so a script will create a product in the demo shop.");
  say("Its test is printed as it would be for a Phoenix app.\n");
  const save = "create-product.json";
  await recordCommand(url, { headless: true, save }, async (tab) => {
    await createProduct(new View(chromiumSurface(tab.mainFrame())));
    return "done";
  });
  say("\nThe shop is a Node app, so the same test is now saved and run under Vitest.");
  await exportCommand(save, { out: "test/shop.test.ts", append: true, run: true });
}

const app = await startApp();
const folder = mkdtempSync(join(tmpdir(), "pipewright-demo-"));
try {
  process.chdir(makeProject(folder));
  const url = `${app.url}/products`;
  await (hasDisplay ? recordCommand(url, { target: "typescript" }, handOver) : runTour(url));
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  say(error.message);
  process.exitCode = 2;
} finally {
  process.chdir(root);
  rmSync(folder, { recursive: true, force: true });
  await app.close();
}
