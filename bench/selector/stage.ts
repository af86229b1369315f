import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import type { Browser } from "playwright";
import { bundle } from "../../test/selector/bundle.ts";

const ADDRESS = "http://localhost/";
const HEADERS = {
  "content-type": "text/html; charset=utf-8",
  // A saved page runs no script and loads nothing.
  "content-security-policy": "default-src 'none'",
  // An isolated page gets a clock with steps of 5 µs, not 100.
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

/** Playwright does not export its generator: it is a string inside its bundle. */
function playwrightScript(): string {
  const folder = dirname(createRequire(import.meta.url).resolve("playwright-core/package.json"));
  const literal = readFileSync(join(folder, "lib/coreBundle.js"), "utf8")
    .split("\n")
    .find((line) => /^\s*source\d* = '.*generateSelectorSimple/.test(line));
  if (!literal) throw new Error("This version of Playwright keeps its injected script elsewhere.");
  const options = {
    sdkLanguage: "javascript",
    testIdAttributeName: "data-testid",
    browserName: "chromium",
    customEngines: [],
  };
  return `{ const module = {}; ${runInNewContext(literal)}
    globalThis.playwright = new (module.exports.InjectedScript())(globalThis, ${JSON.stringify(options)}); } undefined`;
}

const scripts = [playwrightScript(), await bundle(new URL("in-page.ts", import.meta.url), "bench")];

/** Opens HTML in a new process, where no contender has run yet. */
export async function stage(browser: Browser, html: string) {
  const page = await browser.newPage();
  const body = html.replace(/<meta[^>]+http-equiv=.?refresh[^>]*>/gi, "");
  await page.route("**", (route) =>
    route.request().url() === ADDRESS ? route.fulfill({ headers: HEADERS, body }) : route.abort(),
  );
  await page.goto(ADDRESS);
  const devtools = await page.context().newCDPSession(page);

  async function evaluate(expression: string, timeout?: number) {
    const reply = await devtools.send("Runtime.evaluate", {
      expression,
      timeout,
      returnByValue: true,
    });
    if (reply.exceptionDetails) throw new Error(reply.exceptionDetails.exception?.description);
    return reply.result.value;
  }
  for (const script of scripts) await evaluate(script);

  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });

  return {
    /** How long the page's thread has had a core, in ms. */
    async busyTime() {
      const { metrics } = await devtools.send("Performance.getMetrics");
      return metrics.find(({ name }) => name === "ThreadTime").value * 1000;
    },
    /** Calls an export of in-page.ts. Rejects if that is still running after `timeout` ms. */
    call: (name: string, values: unknown[], timeout?: number) =>
      evaluate(`bench.${name}(...${JSON.stringify(values)})`, timeout),
    close: () => page.close(),
  };
}
