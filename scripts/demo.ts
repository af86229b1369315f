import type { Page } from "playwright";
import { recordCommand } from "../src/cli/record/index.ts";
import { UsageError } from "../src/system/errors.ts";
import { startApp } from "../test/app/server.ts";
import { createProduct } from "../test/app/tour.ts";
import { chromiumSurface } from "../test/support/browser/chromium.ts";
import { openDevtools, showPanel } from "../test/support/browser/chromium-devtools.ts";
import { View } from "../test/support/browser/view.ts";
import { say } from "./run.js";

const { DISPLAY, WAYLAND_DISPLAY } = process.env;
const headless = process.platform === "linux" && !DISPLAY && !WAYLAND_DISPLAY;

async function recordTour(tab: Page) {
  say("There is no display, so a script will create a product in the demo shop.\n");
  await createProduct(new View(chromiumSurface(tab.mainFrame())));
  return "done" as const;
}

async function handOver(tab: Page) {
  try {
    await showPanel(await openDevtools(tab));
    say("Use the demo shop, and watch the test grow in the Pipewright panel.");
  } catch {
    // The recording goes on, even in a version of Chrome whose devtools we cannot steer.
    if (!tab.isClosed()) say("Open devtools and choose the Pipewright panel to watch the test.");
  }
  return undefined;
}

const app = await startApp();
try {
  await recordCommand(`${app.url}/products`, { headless }, headless ? recordTour : handOver);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  say(error.message);
  process.exitCode = 2;
} finally {
  await app.close();
}
