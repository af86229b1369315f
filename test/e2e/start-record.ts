import { createServer } from "node:http";
import { chromium } from "playwright";
import { expect } from "vitest";
import { chromiumSurface } from "../support/browser/chromium.ts";
// It also lets Playwright see devtools.
import { openDevtools, showPanel } from "../support/browser/chromium-devtools.ts";
import { View } from "../support/browser/view.ts";
import { startCommand } from "../support/command.ts";
import { listen } from "../support/listen.ts";

/** The address of a server that has just stopped. */
export async function vacantUrl() {
  const server = await listen(createServer());
  await server.close();
  return new URL(server.url);
}

/** Runs `pipewright record`, and takes hold of its tab through the debugging port. */
export async function startRecord(url, args, cwd, env = {}) {
  const { port } = await vacantUrl();
  const debugging = ["--headless", "--remote-debugging-port", port];
  const command = startCommand(["record", url, ...debugging, ...args], { cwd, env });
  await expect.poll(() => command.output.stderr, { timeout: 60_000 }).toMatch(/^Recording/m);

  const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
  const [context] = browser.contexts();
  context.on("dialog", (dialog) => dialog.accept());
  const tab = context.pages().find((page) => page.url() === url);
  const openPanel = async () => new View(chromiumSurface(await showPanel(await openDevtools(tab))));
  return { command, tab, openPanel, page: new View(chromiumSurface(tab.mainFrame())) };
}
