// What differs for the targets whose tests drive a browser.

import { join, resolve } from "node:path";
import { targets } from "../src/export/index.ts";

export function inBrowser(target: string): boolean {
  return targets.some(({ name, inBrowser }) => inBrowser && name === target);
}

/**
 * The test with the set-up that stands in for a database sandbox. The other targets get it from the
 * site's ConnCase.
 */
export function isolated(code: string, target: string): string {
  if (!inBrowser(target)) return code;
  return code.replace(
    /^ {2}(setup|test|feature|describe) /m,
    "  setup {FixtureWeb.ConnCase, :isolate}\n\n$&",
  );
}

/** For site/test/browsers.exs. Playwright is the project's, as its library needs certain releases. */
export function browserEnv(target: string): Record<string, string> {
  const { PHOENIX_APP = ".", PLAYWRIGHT_ASSETS = join(PHOENIX_APP, "assets") } = process.env;
  return { BROWSER_TARGET: target, PLAYWRIGHT_ASSETS: resolve(PLAYWRIGHT_ASSETS) };
}
