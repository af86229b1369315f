import { afterAll, beforeAll, describe } from "vitest";
import type { Browser } from "./browser.ts";
import { BROWSERS, type BrowserName, launch } from "./launch.ts";

/**
 * Declares the same tests for each browser. Launches are slow, so the tests share one: `browser`
 * stands in for it, and works once they run. Choose one with `vitest -t firefox`.
 */
export function inEachBrowser(declare: (browser: Browser, name: BrowserName) => void) {
  describe.each(BROWSERS)("%s", (name) => {
    let running: Browser;
    beforeAll(async () => {
      running = await launch(name);
    });
    afterAll(() => running?.close());
    declare(new Proxy({} as Browser, { get: (_, key) => running[key] }), name);
  });
}
