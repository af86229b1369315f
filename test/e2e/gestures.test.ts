import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test } from "vitest";
import { startApp } from "../app/server.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { record } from "../support/browser/recorder.ts";
import { servePages } from "../support/pages.ts";
import { gesturesOf, nodeOf } from "../support/steps.ts";

const PHOTO = fileURLToPath(new URL("../app/assets/logo.svg", import.meta.url));

let app: Awaited<ReturnType<typeof startApp>>;

beforeEach(async () => {
  app = await startApp();
});

afterEach(() => app.close());

inChromeOrAll((browser) => {
  test("each control gives one step, and the request is the one the server got", async () => {
    const recording = await record(browser, `${app.url}/products/new`, async (page) => {
      await page.fill("#product_name", "Lampp");
      await page.press("#product_name", "Backspace");
      await page.fill("#product_description", "Two\nlines");
      await page.select("#product_category", "Lighting");
      await page.select("#product_materials", "Brass", "Oak");
      await page.click("label", "Pickup");
      await page.click("#product_channels_showroom");
      await page.upload("#product_photo", PHOTO);
      await page.click("label", "In stock");
      await page.click("button", "Save Product");
      await page.waitFor("#flash-info");
    });

    expect(gesturesOf(recording)).toEqual([
      "Fill in “Name” with “Lamp”",
      "Fill in “Description” with “Two lines”",
      "Select “Lighting” in “Category”",
      "Select “Brass”, “Oak” in “Materials”",
      "Choose “Pickup”",
      "Check “Showroom”",
      "Upload “logo.svg” to “Photo”",
      "Check “In stock”",
      "Click “Save Product”",
    ]);
    expect(recording.steps[2].value).toBe("Two\nlines");
    const sent = recording.steps.at(-1).effect.requests[0].params;
    const received = app.requests.find(({ method }) => method === "POST").params;
    // Chromium tells an extension the order of a name's values, but not that of the names.
    const byName = (params) => params.toSorted(([one], [other]) => one.localeCompare(other));
    expect(byName(sent)).toEqual(byName([["_csrf_token", "__TOKEN__"], ...received]));
  });

  test("passing through fields, and clicking beside them, gives no step", async () => {
    const recording = await record(browser, `${app.url}/products/new`, async (page) => {
      await page.click("h1");
      await page.click("label span", "Name");
      for (const field of ["name", "description", "price"]) {
        await page.press(`#product_${field}`, "Tab");
      }
      await page.click("#product_in_stock");
      await page.click("a", "Cancel");
      await page.waitFor("#products");
    });
    expect(gesturesOf(recording)).toEqual(["Check “In stock”", "Click “Cancel”"]);
  });

  test("Enter submits once, and a click on an icon is its button's", async () => {
    const recording = await record(browser, `${app.url}/products`, async (page) => {
      await page.fill("#q", "mug");
      await page.press("#q", "Enter");
      await page.waitFor("#q[value=mug]");
      await page.fill("#q", "");
      await page.click("#search-button > span");
      await page.waitFor("a", "Next");
    });

    expect(gesturesOf(recording)).toEqual([
      "Fill in “Search” with “mug”",
      "Submit with Enter in “Search”",
      "Clear “Search”",
      "Click “Find”",
    ]);
    expect(recording.steps[2].effect.after.url).toBe(`${app.url}/products?q=mug`);
    expect(nodeOf(recording, recording.steps[4]).attribs.id).toBe("search-button");
  });

  test("a data-method link keeps the answer to its confirm, either way", async () => {
    const { steps } = await record(browser, `${app.url}/products`, async (page) => {
      await browser.answerDialog(false, () => page.click("#products-12 a", "Delete"));
      await browser.answerDialog(true, () => page.click("#products-11 a", "Delete"));
      await page.waitFor("#flash-info");
    });

    const confirm = { type: "confirm", message: "Are you sure?" };
    const deletion = {
      method: "POST",
      url: `${app.url}/products/11`,
      params: expect.arrayContaining([["_method", "delete"]]),
      redirects: [{ status: 302, url: `${app.url}/products` }],
    };
    expect(steps.slice(1)).toMatchObject([
      { type: "click", effect: { dialogs: [{ ...confirm, accepted: false }], requests: [] } },
      {
        type: "click",
        effect: { dialogs: [{ ...confirm, accepted: true }], requests: [deletion] },
      },
    ]);
  });

  test("a redirect belongs to its click; back, reload and a typed URL are visits", async () => {
    const recording = await record(browser, app.url, async (page) => {
      await page.click("a", "Browse the catalog");
      await page.waitFor("#products");
      await browser.back();
      await page.click("a", "Register");
      await page.waitFor("#registration_form");
      await browser.reload();
      await browser.goto(`${app.url}/products/1`);
    });

    expect(gesturesOf(recording)).toEqual([
      "Click “Browse the catalog”",
      "Return to /",
      "Click “Register”",
      "Reload /users/register",
      "Visit /products/1",
    ]);
    expect(recording.steps[1].effect.requests).toMatchObject([
      { url: `${app.url}/catalog`, redirects: [{ status: 301, url: `${app.url}/products` }] },
    ]);
    expect(recording.steps[3].before).toEqual({ ...recording.steps[0].effect.after, cached: true });
  });

  test("the page's scripts neither add steps nor hide them", async ({ onTestFinished }) => {
    const site = await servePages({
      "/": `<label><input type="checkbox" id="all"> All</label>
        <label><input type="checkbox" id="one"> One</label>
        <button id="later">Later</button>
        <script>
          all.onchange = () => one.click();
          addEventListener("click", (event) => {
            if (event.target !== later) return;
            event.stopImmediatePropagation();
            setTimeout(() => { location.href = "/next" }, 200);
          }, true);
        </script>`,
      "/next": "<h1>Next</h1>",
    });
    onTestFinished(site.close);

    const recording = await record(browser, site.url, async (page) => {
      await page.click("#all");
      await page.click("#later");
      await page.waitFor("h1", "Next");
    });
    expect(gesturesOf(recording)).toEqual(["Check “All”", "Click “Later”"]);
    expect(recording.steps[2].effect.after.url).toBe(`${site.url}/next`);
  });
});
