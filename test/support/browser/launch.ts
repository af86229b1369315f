import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Browser } from "./browser.ts";
import { launchChromium } from "./chromium.ts";
import { launchFirefox } from "./firefox.ts";

const LAUNCHERS = { chrome: launchChromium, firefox: launchFirefox };

export type BrowserName = keyof typeof LAUNCHERS;

export const BROWSERS = Object.keys(LAUNCHERS) as BrowserName[];

/** Starts a headless browser with the extension from dist/, in a profile that `close` deletes. */
export async function launch(name: BrowserName): Promise<Browser> {
  const extension = fileURLToPath(new URL(`../../../dist/${name}`, import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), `pipewright-${name}-`));
  mkdirSync(join(folder, "downloads"));
  const browser = await LAUNCHERS[name](extension, folder);
  const { close } = browser;
  browser.close = async () => {
    await close();
    rmSync(folder, { recursive: true, maxRetries: 5 });
  };
  return browser;
}
