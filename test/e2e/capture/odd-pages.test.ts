import { afterAll, beforeAll, expect, test } from "vitest";
import { exportRecording } from "../../../src/export/index.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { record } from "../../support/browser/recorder.ts";
import { gesturesOf, nodeOf } from "../../support/steps.ts";
import { until } from "../../support/until.ts";
import { LEGACY, serveOddSite } from "./odd-site.ts";
import { runExports } from "./run-exports.ts";

let site: Awaited<ReturnType<typeof serveOddSite>>;
beforeAll(async () => {
  site = await serveOddSite();
});
afterAll(() => site.close());

/** The forms that the server was sent since the last call. */
const takeForms = () =>
  site.requests
    .splice(0)
    .filter(({ method, url }) => method === "POST" || url.includes("?"))
    .map(({ url, body }) => [url, ...body.replace(/^--.*/gm, "--").split("&").sort()]);

const gestureSteps = ({ steps }) => steps.filter(({ type }) => type !== "visit");

inChromeOrAll((browser, name) => {
  const recordings = [];
  const sent = [];

  async function recordAt(path, act) {
    takeForms();
    const recording = await record(browser, site.url + path, act);
    recordings.push(recording);
    sent.push(...takeForms());
    return recording;
  }

  test("forms in legacy encodings keep their names and values", async () => {
    const recording = await recordAt(`/${LEGACY[0].charset}`, async (page) => {
      for (const [index, { charset, typed }] of LEGACY.entries()) {
        if (index > 0) await browser.goto(`${site.url}/${charset}`);
        await page.type("input", typed);
        await page.click("button");
        await page.waitFor("h1");
      }
    });

    const clicks = recording.steps.filter(({ type }) => type === "click");
    expect(clicks.map((step) => nodeOf(recording, step).children[0].data)).toEqual(
      LEGACY.map(({ names }) => names[1]),
    );
    expect(clicks.map(({ effect }) => Object.fromEntries(effect.requests[0].params ?? []))).toEqual(
      LEGACY.map(({ form, names: [first, second], typed }) =>
        form === "method=get" ? {} : { [first]: typed, [second]: second },
      ),
    );
  });

  test("right-to-left text keeps its order and its marks", async () => {
    const recording = await recordAt("/rtl", async (page) => {
      await page.type("input", "ليلى 42 Smith");
      await page.press("select", "ArrowDown");
      await page.click("button");
      await page.waitFor("h1");
    });
    expect(recording.steps.at(-1).effect.requests[0].params.toSorted()).toEqual([
      ["city", "\u202Bתל אביב 5\u202C"],
      ["الاسم", "ليلى 42 Smith"],
    ]);
    const { code, steps } = exportRecording(recording);
    expect(steps.map(({ state }) => state)).toEqual(Array(4).fill("proven"));
    // In source, such a mark would reorder the code around it.
    expect(code).not.toMatch(/\p{Bidi_Control}/u);
  });

  test("in broken HTML, each step finds its node", async () => {
    const recording = await recordAt("/broken", async (page) => {
      await page.type("#who", "Ann");
      await page.type("[name=pushed]", "out");
      await page.select("select", "Large");
      await page.click("button", "Keep");
      await page.waitFor("h1");
    });
    const nodes = gestureSteps(recording).map((step) => nodeOf(recording, step));
    expect(nodes.map((node) => node.attribs.name ?? node.children[0].data)).toEqual([
      "who",
      "pushed",
      "size",
      "Keep",
    ]);
  });

  test("a script's reload or way back belongs to the click that ran it", async () => {
    const recording = await recordAt("/list", async (page) => {
      const loadedAt = () => page.evaluate(() => performance.timeOrigin);
      await page.click("a", "Item");
      await page.waitFor("#again");
      const before = await loadedAt();
      await page.click("#again");
      await until("the reload", async () => (await loadedAt()) !== before);
      await browser.reload();
      await page.click("#back");
      await page.click("a", "End");
      await page.waitFor("h1", "End");
    });
    expect(gesturesOf(recording)).toEqual([
      "Click “Item”",
      "Click “Refresh”",
      "Reload /item",
      "Click “Back”",
      "Click “End”",
    ]);
    expect(recording.steps[4].effect).toMatchObject({
      requests: [{ method: "GET", url: `${site.url}/list`, status: 200 }],
      after: recording.steps[0].effect.after,
    });
  });

  test("Turbo Frames and Streams", async () => {
    const recording = await recordAt("/board", async (page) => {
      await page.click("a", "Rename");
      await page.type("[name=title]", "Plans");
      await page.click("#save");
      await page.waitFor("p", "Renamed");
      await page.type("[name=note]", "Milk");
      await page.click("#add");
      await page.click("li a");
      await page.waitFor("h1", "End");
    });
    expect(gesturesOf(recording)).toEqual([
      "Click “Rename”",
      "Fill in “Title” with “Plans”",
      "Click “Save”",
      "Fill in “Note” with “Milk”",
      "Click “Add”",
      "Click “Open”",
    ]);
  });

  // What Firefox recorded is the same, and one run in a browser takes several seconds.
  test.each(name === "chrome" ? ["typescript", "playwright"] : ["typescript"])(
    "the %s exports of all these pass, and send the same",
    async (target) => {
      expect(recordings).toHaveLength(5);
      takeForms();
      await runExports(recordings, target, site.url);
      expect(takeForms()).toEqual(sent);
    },
  );
});
