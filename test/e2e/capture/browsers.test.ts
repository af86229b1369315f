import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { commandsFor, dumpStorage, record } from "../../support/browser/recorder.ts";
import { servePages } from "../../support/pages.ts";
import { gesturesOf, nodeOf } from "../../support/steps.ts";
import { until } from "../../support/until.ts";
import { serveSite } from "./site.ts";

// What each browser reports through an API of its own.

let site: Awaited<ReturnType<typeof serveSite>>;
beforeAll(async () => {
  site = await serveSite();
});
afterAll(() => site.close());

inChromeOrAll((browser) => {
  test("recording adds nothing to a page or its frames", async () => {
    const markup = () =>
      browser.page.evaluate(() =>
        [window, frames[0]].map((each) => each.document.documentElement.outerHTML),
      );
    await browser.goto(`${site.url}/outer`);
    const unrecorded = await markup();
    await record(browser, `${site.url}/outer`, async (page) => {
      await page.click("iframe");
      expect(await markup()).toEqual(unrecorded);
    });
  });

  test("pages that Turbo fetched are kept, also back and forward", async () => {
    const recording = await record(browser, `${site.url}/turbo`, async (page) => {
      await page.click("a");
      await page.waitFor("html:not([aria-busy]) h1", "New note");
      await browser.back();
      await page.waitFor("html:not([aria-busy]) h1", "Notes");
      await browser.inBackground(async (url) => {
        const tab = (await chrome.tabs.query({})).find((each) => each.url === url);
        await chrome.tabs.goForward(tab.id);
      }, `${site.url}/turbo`);
      await page.click("html:not([aria-busy]) button");
      await page.waitFor("[role=alert]");
    });

    expect(gesturesOf(recording)).toEqual([
      "Click “New note”",
      "Return to /turbo",
      "Return to /turbo/new",
      "Click “Save”",
    ]);
    const shown = recording.steps.map(
      ({ effect }) => recording.pages[effect.after.page].match(/>(Notes|Save|Try again)</)[1],
    );
    expect(shown).toEqual(["Notes", "Save", "Notes", "Save", "Try again"]);
    expect(nodeOf(recording, recording.steps[4]).name).toBe("button");
  });

  test("a new tab's first page is kept, without a second request", async () => {
    const help = "<!doctype html><h1>Opening hours</h1>";
    const own = await servePages({
      "/": `<button onclick="popup = window.open('/help')">Help</button>`,
      "/help": help,
    });
    onTestFinished(own.close);
    const { steps, pages } = await record(browser, own.url, async (page) => {
      await page.click("button");
      await until("the new tab's page", async () =>
        JSON.stringify(await dumpStorage(browser)).includes("Opening hours"),
      );
      await page.evaluate(() => window.popup.close());
    });

    const { opened, after } = steps[1].effect;
    expect([opened, after.url, pages[after.page]]).toEqual([2, `${own.url}/help`, help]);
    expect(own.requests.filter(({ url }) => url === "/help")).toHaveLength(1);
  });

  test("Record loads the page afresh if a frame has lost its recorder in the pause", async () => {
    const own = await servePages({
      "/": "<iframe src=/one></iframe>",
      "/one": "One",
      "/two": "Two",
    });
    onTestFinished(own.close);
    const { page } = browser;
    const send = await commandsFor(browser);
    const frameShows = (text) =>
      until(text, () =>
        page.evaluate((text) => frames[0].document.body.textContent === text, text),
      );
    const types = async () => (await send("state")).outline.steps.map(({ type }) => type);
    await record(browser, own.url, () => frameShows("One"));

    await send("record");
    await send("pause");
    expect(await types()).toEqual(["visit"]);

    await page.evaluate(() => frames[0].location.assign("/two"));
    await frameShows("Two");
    await send("record");
    await frameShows("One");
    await send("pause");
    expect(await types()).toEqual(["visit", "visit"]);
  });

  test("a field that is named as secret during a pause is masked when Record goes on", async () => {
    const own = await servePages({ "/": "<label>Your IBAN <input name=account></label>" });
    onTestFinished(own.close);
    const send = await commandsFor(browser);
    await record(browser, own.url, async () => {});
    await browser.inBackground(() =>
      chrome.storage.local.set({ settings: { secretFields: "iban" } }),
    );
    await send("record");
    await browser.page.fill("input", "DE44marker");
    await send("pause");

    const { steps } = (await send("state")).outline;
    expect(steps.map(({ secret }) => secret?.name)).toEqual([undefined, "YOUR_IBAN"]);
    expect(JSON.stringify(await dumpStorage(browser))).not.toContain("marker");
  });
});
