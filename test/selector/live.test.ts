import fc from "fast-check";
import { type Browser, chromium, type Page } from "playwright";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LEAN_CHROMIUM } from "../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../src/session/browser/find-browser.ts";
import { bundle } from "./bundle.ts";
import { awkwardMarkup } from "./trees.ts";

let browser: Browser;
let page: Page;

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: [LEAN_CHROMIUM] });
  page = await browser.newPage();
  await page.evaluate(await bundle(new URL("in-page.ts", import.meta.url), "engine"));
});
afterAll(() => browser?.close());

/** Calls the engine on the element that has the attribute `it`. */
const ask = (name, html, root = "frame") =>
  page.evaluate(
    ([name, html, root]) => engine[name](engine.roots[root](html).querySelector("[it]")),
    [name, html, root],
  );

test.each(["frame", "quirks", "shadow", "fragment", "detached"])(
  "every candidate matches its element alone in a random tree: %s",
  async (root) => {
    const holds = async (html) => {
      const faults = await page.evaluate(
        ([root, html]) => engine.faults(engine.roots[root](html)),
        [root, html],
      );
      expect(faults).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(awkwardMarkup, holds), {
      seed: 4,
      numRuns: 40,
      endOnFailure: true,
    });
  },
);

test.each([
  [
    "<main><b></b><b></b><a it>",
    "frame",
    "html > body:nth-child(2) > main:nth-child(1) > a:nth-child(3)",
  ],
  ["<p></p><p><my-card it>", "shadow", ":host > p:nth-child(2) > my-card:nth-child(1)"],
  [
    '<form><input name="parentElement"><input it name="localName">',
    "frame",
    "html > body:nth-child(2) > form:nth-child(1) > input:nth-child(2)",
  ],
])("the path in %s", async (html, root, path) => {
  expect(await ask("nthChildPath", html, root)).toBe(path);
});

test("css-selector-generator's choice is among the candidates, without generated names", async () => {
  const all = await ask(
    "selectorsFor",
    '<a></a><a it id="ember12" class="css-1x9f3k2 more" href="/x">',
  );
  expect(all.find(({ kind }) => kind === "generator").selector).toBe(".more");
  expect(all.every(({ reason }) => reason.endsWith("."))).toBe(true);
});

test("an engine that would find more is left out", async () => {
  const engines = async (html) => (await ask("selectorsFor", html))[0].engines;
  expect(await engines('<p id="Box"></p><p it id="box">')).toEqual(["browser", "floki"]);
  expect(await engines('<template><p id="box"></template><p it id="box">')).toEqual([
    "browser",
    "lazyhtml",
  ]);
});

test("a change to the page changes the answer", async () => {
  const answers = await page.evaluate(() => {
    const link = engine.roots.frame('<nav><a id="one" href="/x"></a></nav>').querySelector("a");
    const steps = [
      () => {},
      () => link.removeAttribute("id"),
      () => link.parentNode.after(link.cloneNode()),
    ];
    return steps.map((step) => step() ?? engine.bestSelector(link));
  });
  expect(answers).toEqual(["#one", 'a[href="/x"]', 'nav a[href="/x"]']);
});

test("twin towers 2,000 levels deep and fifty classes get exact answers", async () => {
  const faults = await page.evaluate(() => {
    const root = engine.roots.frame("<body>");
    const className = Array.from({ length: 50 }, (_, n) => `name${"x".repeat(n)}`).join(" ");
    const tops = [0, 1].map(() => {
      let top = root.body;
      for (let level = 0; level < 2000; level++) {
        top = top.appendChild(
          Object.assign(root.createElement("div"), { className, hidden: true }),
        );
      }
      return top;
    });
    return engine
      .selectorsFor(tops[1])
      .filter(({ selector }) => root.querySelector(selector) !== tops[1]);
  });
  expect(faults).toEqual([]);
});

test("identifiers and strings are written as the browser reads them", async () => {
  const texts = fc.sample(
    fc.string({ unit: fc.constantFrom(..."a1-_ .\\\"'\n\x7f\x80é🙂"), minLength: 1 }),
    { seed: 4, numRuns: 500 },
  );
  const wrong = await page.evaluate(
    (texts) =>
      texts.filter((title) => {
        const element = Object.assign(document.createElement("b"), { title });
        return (
          engine.cssIdentifier(title) !== CSS.escape(title) ||
          !element.matches(`[title=${engine.cssString(title)}]`)
        );
      }),
    texts,
  );
  expect(wrong).toEqual([]);
});

test("what is not an element is refused by name", async () => {
  await expect(page.evaluate(() => engine.bestSelector(null))).rejects.toThrow(
    "Expected a DOM element, but got null.",
  );
});
