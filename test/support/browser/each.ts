import { afterAll, beforeAll, describe } from "vitest";
import type { Browser } from "./browser.ts";
import { BROWSERS, type BrowserName, launch } from "./launch.ts";

type Declare = (browser: Browser, name: BrowserName) => void;

/**
 * Declares the same tests for each browser. Launches are slow, so the tests share one: `browser`
 * stands in for it, and works once they run. Choose one with `vitest -t firefox`.
 */
export function inEachBrowser(declare: Declare, names = BROWSERS) {
  describe.each(names)("%s", (name) => {
    let running: Browser;
    beforeAll(async () => {
      running = await launch(name);
    });
    afterAll(() => running?.close());
    declare(new Proxy({} as Browser, { get: (_, key) => running[key] }), name);
  });
}

/** For long suites. Firefox joins in with `FULL=1`, as in CI, and adds minutes. */
export function inChromeOrAll(declare: Declare) {
  inEachBrowser(declare, process.env.FULL ? BROWSERS : ["chrome"]);
}
