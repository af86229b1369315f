import { afterAll, beforeAll, expect, test } from "vitest";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { record } from "../../support/browser/recorder.ts";
import { gesturesOf, nodeOf } from "../../support/steps.ts";
import { until } from "../../support/until.ts";
import { serveNetworkSite } from "./network-site.ts";

let site: Awaited<ReturnType<typeof serveNetworkSite>>;
beforeAll(async () => {
  site = await serveNetworkSite();
});
afterAll(() => site.close());

const pathOf = (url) => url.slice(site.url.length);
const requestsOf = ({ effect }) =>
  effect.requests.map(({ kind, method, url, redirects, status }) =>
    [kind, method, ...[{ url }, ...redirects].map(({ url }) => pathOf(url)), status].join(" "),
  );

inChromeOrAll((browser, name) => {
  test("a script's request has its body, or says that it is unknown", async () => {
    const { steps } = await record(browser, `${site.url}/bodies`, async (page) => {
      await page.click("button");
      await page.waitFor("hr");
      await page.click("#bare");
      await page.waitFor("h1");
    });
    const sent = steps.slice(1).flatMap(({ effect }) => effect.requests);
    const summary = ({ url, body = "", params = [], bodyUnknown }) => [
      pathOf(url),
      bodyUnknown ? "unknown" : body.length > 100 ? body.length : body || params.join(";"),
    ];
    expect(sent.map(summary)).toEqual([
      ["/api?blob", '{"n":1}'],
      ["/api?blob", '{"n":2}'],
      ["/api?clone", '{"name":"Zoë"}'],
      ["/api?form", "name,Zoë;photo,me.png"],
      ["/api?binary", "unknown"],
      ["/api?none", ""],
      ["/api?empty", ""],
      ["/api?no-params", ""],
      ["/api?no-fields", ""],
      ["/api?large", 1_250_011],
      ["/api?huge", "unknown"],
      ["/end", ""],
    ]);
  });

  test.for(["bfcache", "http-cache", "no-store"])(
    "Back says whether the server was asked: %s",
    async (folder) => {
      const { steps, pages } = await record(browser, `${site.url}/${folder}/`, async (page) => {
        await page.click("button");
        await page.waitFor("p", "Saved");
        await page.click("a");
        await page.waitFor("h1", "End");
        await browser.back();
        await page.click("a");
        await page.waitFor("h1", "End");
      });
      const isCached = folder !== "no-store";
      const shown = steps.map(({ effect }) => effect.after);
      expect(shown.map(({ cached = false }) => cached)).toEqual([
        false,
        false,
        false,
        isCached,
        false,
      ]);
      expect(pages[shown[3].page].includes("Saved")).toBe(isCached);
      expect(steps[4].before).toEqual(shown[3]);
    },
  );

  // Firefox has no speculation rules.
  if (name === "chrome")
    test("a speculative prefetch is not a visit", async () => {
      site.requests.length = 0;
      const recording = await record(browser, `${site.url}/prefetch`, async (page) => {
        const count = (path) => site.requests.filter(({ url }) => url === path).length;
        await until("the prefetches", () => count("/end") > 0 && count("/bodies") > 0);
        await page.click("a");
        await page.waitFor("h1");
      });
      expect(recording.steps.map(requestsOf)).toEqual([
        ["document GET /prefetch 200"],
        ["document GET /end 200"],
      ]);
    });

  test("a page that is not in UTF-8 has its encoding noted", async () => {
    const recording = await record(browser, `${site.url}/utf-16`, async (page) => {
      await page.click("a", "Café");
      await page.click("a", "End");
      await page.waitFor("h1", "End");
    });
    const charsets = recording.steps.map(({ effect }) => effect.after.charset);
    expect(charsets).toEqual(["UTF-16LE", expect.stringMatching(/^(windows|ISO)-/), undefined]);
    expect(nodeOf(recording, recording.steps[1]).children[0].data).toBe("Café");
  });

  test("requests through a service worker are recorded as the server saw them", async () => {
    await browser.goto(`${site.url}/worker/`);
    await browser.page.waitFor("p", "Ready");
    const recording = await record(browser, `${site.url}/worker/`, async (page) => {
      await page.click("button", "Sync");
      await page.waitFor("p", "Synced");
      await page.click("button", "Send");
      await page.waitFor("p", "Sent");
      await page.click("button", "Save");
      await page.click("a", "Offline");
      await page.waitFor("h1", "Offline");
    });
    expect(gesturesOf(recording)).toHaveLength(4);
    expect(recording.steps.map(requestsOf)).toEqual([
      ["document GET /worker/ 200"],
      ["fetch POST /api?own 200"],
      ["fetch POST /api?passed 200"],
      ["document POST /worker/save /worker/saved 200"],
      ["document GET /worker/offline "],
    ]);
    expect(recording.steps.map(({ effect }) => effect.requests[0])).toMatchObject([
      {},
      { body: '{"n":1}' },
      { body: "[]" },
      { params: [["note", "Milk"]] },
      { serviceWorker: true },
    ]);
    expect(recording.steps[3].effect.after).toEqual({
      url: `${site.url}/worker/saved`,
      page: expect.any(String),
    });
  });
});
