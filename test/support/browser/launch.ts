import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Browser } from "./browser.ts";
import { launchChromium } from "./chromium.ts";
import { launchFirefox } from "./firefox.ts";

const LAUNCHERS = { chrome: launchChromium, firefox: launchFirefox };

export type BrowserName = keyof typeof LAUNCHERS;

export const BROWSERS = Object.keys(LAUNCHERS) as BrowserName[];

interface Options {
  withoutExtension?: boolean;
  /** The extension loses its `unlimitedStorage`, so the browser refuses writes past about 10 MB. */
  smallStorage?: boolean;
}

/** Starts a headless browser with the extension from dist/, in a profile that `close` deletes. */
export async function launch(
  name: BrowserName,
  { withoutExtension, smallStorage }: Options = {},
): Promise<Browser> {
  const built = fileURLToPath(new URL(`../../../dist/${name}`, import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), `pipewright-${name}-`));
  mkdirSync(join(folder, "downloads"));
  const chosen = smallStorage ? withLimitedStorage(built, join(folder, "extension")) : built;
  const extension = withoutExtension ? undefined : chosen;
  const start = () => LAUNCHERS[name]({ extension, folder, smallStorage });
  let run = await start();

  const acrossRuns = {
    async killAndRestart() {
      await run.kill();
      run = await start();
    },
    async close() {
      await run.close();
      rmSync(folder, { recursive: true, maxRetries: 5 });
    },
  };
  return new Proxy(acrossRuns as Browser, { get: (own, key) => own[key] ?? run[key] });
}

function withLimitedStorage(built: string, copy: string) {
  cpSync(built, copy, { recursive: true });
  const file = join(copy, "manifest.json");
  const manifest = JSON.parse(readFileSync(file, "utf8"));
  const permissions = manifest.permissions.filter((name) => name !== "unlimitedStorage");
  writeFileSync(file, JSON.stringify({ ...manifest, permissions }));
  return copy;
}
