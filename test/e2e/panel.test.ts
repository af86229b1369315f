import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { startApp } from "../app/server.ts";
import { createProduct } from "../app/tour.ts";
import { inChromeOrAll, inEachBrowser } from "../support/browser/each.ts";
import {
  clearRecording,
  dumpStorage,
  startRecording,
  stopRecording,
} from "../support/browser/recorder.ts";
import { formatElixir } from "../support/elixir.ts";
import { servePages } from "../support/pages.ts";

let app: Awaited<ReturnType<typeof startApp>>;

beforeEach(async () => {
  app = await startApp();
});

afterEach(() => app.close());

inEachBrowser((browser) => {
  test("Record, use the demo, and the panel holds a formatted test", async () => {
    const { page } = browser;
    const panel = await startRecording(browser, `${app.url}/products`);
    await panel.fill("#title", "create and delete a product");
    await createProduct(page);
    await page.click("nav a", "Products");
    await browser.answerDialog(true, () => page.click("#products-13 a", "Delete"));
    await page.waitFor("#flash-info", "deleted");
    await panel.waitFor("#code", "Product deleted successfully.");
    await stopRecording(browser);

    const code = await panel.text("#code");
    expect(await formatElixir([code])).toEqual([code]);
    expect(code).toContain('test "create and delete a product", %{conn: conn} do');
    expect(code.split("\n").map((line) => line.trim())).toEqual(
      expect.arrayContaining([
        '|> visit("/products")',
        '|> click_link("New Product")',
        '|> fill_in("Name", with: "Brass Lamp")',
        '|> select("Category", option: "Lighting")',
        '|> choose("Express")',
        '|> check("In stock")',
        '|> click_button("Save Product")',
        '|> assert_has("#flash-info", text: "Product created successfully.")',
      ]),
    );
    // The test's database will give the product another id.
    expect(code).not.toContain("13");
    expect(await panel.texts("#steps > li[data-state=proven]")).toHaveLength(11);
  });
});

inChromeOrAll((browser) => {
  test("text from the page stays text in the panel and in the code", async () => {
    const name = `<img src=x> "a" \\ #{1} 🎉`;
    const panel = await startRecording(browser, `${app.url}/products/new`);
    await browser.page.fill("#product_name", name);
    await browser.page.press("#product_name", "Enter");
    await browser.page.waitFor("#flash-info");
    await stopRecording(browser);

    const code = await panel.text("#code");
    expect(code).toContain(String.raw`"<img src=x> \"a\" \\ \#{1} ${"🎉"}"`);
    expect(await formatElixir([code])).toEqual([code]);
    expect(await panel.text("#steps")).toContain(name);
    expect(await panel.texts("#steps img, #code img")).toEqual([]);
  });

  test("a field that was changed between Pause and Record becomes a step", async () => {
    const { page } = browser;
    const panel = await startRecording(browser, `${app.url}/products/new`);
    await page.fill("#product_name", "Lamp");
    await stopRecording(browser);
    await page.fill("#product_price", "5");
    await panel.click("#record");
    await panel.waitFor("#pause");
    await page.click("label", "In stock");

    const { steps } = await stopRecording(browser);
    expect(steps.map(({ type }) => type)).toEqual(["visit", "fill", "fill", "check"]);
  });

  test("Clear empties the panel and storage", async () => {
    const panel = await startRecording(browser, `${app.url}/products/new`);
    await browser.page.fill("#product_name", "Soon forgotten");
    await panel.waitFor("#code", "Soon forgotten");
    await clearRecording(panel);

    expect(await panel.text("body")).not.toContain("Soon forgotten");
    const stored = async () => JSON.stringify(await dumpStorage(browser));
    await expect.poll(stored).not.toContain("Soon forgotten");
  });

  test("Download and Copy give the code that is shown", async ({ onTestFinished }) => {
    const editor = await servePages({ "/": "<textarea></textarea>" });
    onTestFinished(editor.close);
    const panel = await startRecording(browser, `${app.url}/products`);
    await panel.fill("#title", "../List products");
    await panel.press("#title", "Tab");
    await stopRecording(browser);
    await panel.waitFor("#code", "List products");
    const code = await panel.text("#code");

    await panel.click("#download");
    await expect.poll(() => readdirSync(browser.downloads)).toEqual(["list_products_test.exs"]);
    const file = join(browser.downloads, "list_products_test.exs");
    await expect.poll(() => readFileSync(file, "utf8")).toBe(code);

    await panel.click("#copy");
    await browser.goto(editor.url);
    await browser.page.click("textarea");
    await browser.page.press("textarea", "ControlOrMeta+v");
    const pasted = () => browser.page.evaluate(() => document.querySelector("textarea").value);
    await expect.poll(pasted).toBe(code);
  });

  test("Record asks before its fresh load loses typed input", async () => {
    const panel = await browser.openPanel();
    await clearRecording(panel);
    await browser.goto(`${app.url}/products/new`);
    await browser.page.fill("#product_name", "Half done");
    await panel.click("#record");
    await panel.waitFor("[role=alert]", "will be lost");
    expect(app.requests).toHaveLength(1);

    await panel.click("[role=alert] button", "Reload");
    await panel.waitFor("#steps > li", "Visit /products/new");
    expect(app.requests).toHaveLength(2);
  });

  test("a page that cannot be recorded says so, and what to open", async () => {
    const panel = await browser.openPanel();
    await clearRecording(panel);
    await browser.goto("about:blank");
    await panel.click("#record");

    expect(await panel.text("[role=alert]")).toMatch(/cannot be recorded.*Open your app/);
    expect(await panel.texts("#steps > li")).toEqual([]);
  });

  test("the panel follows the theme of devtools", async () => {
    const panel = await browser.openPanel();
    const textLightness = () =>
      panel.evaluate(() => Number(getComputedStyle(document.body).color.match(/\d+/)[0]));
    await browser.setDevtoolsTheme("dark");
    await expect.poll(textLightness).toBeGreaterThan(128);
    await browser.setDevtoolsTheme("light");
    await expect.poll(textLightness).toBeLessThan(128);
  });
});
