import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { seeded } from "../../../bench/random.ts";
import { exportRecording } from "../../../src/export/index.ts";
import { parseRecording } from "../../../src/recording/file.ts";
import { BROWSERS, launch } from "../../support/browser/launch.ts";
import {
  startRecording,
  startWithoutPanel,
  stopRecording,
} from "../../support/browser/recorder.ts";
import { gesturesOf } from "../../support/steps.ts";
import { until } from "../../support/until.ts";
import { clicks, expectWalk, hasRequest, nameOf, serveTrail, shows, walk } from "./trail.ts";

const CLICKS = 200;
const STOPPED = /Recording stopped when the browser closed or the extension was reloaded/;

describe.each(BROWSERS)("%s", (name) => {
  let browser: Awaited<ReturnType<typeof launch>>;
  beforeAll(async () => {
    browser = await launch(name);
  });
  afterAll(() => browser?.close());

  /** The newest recording under Recordings, as "Save to a file" gives it. */
  async function newestInLibrary() {
    const files = () => readdirSync(browser.downloads).map((file) => join(browser.downloads, file));
    for (const file of files()) rmSync(file);
    const panel = await browser.openPanel();
    await panel.click("#library");
    await panel.click("#recordings [aria-label='Save to a file']");
    const saved = await until("the file", () => parseRecording(readFileSync(files()[0])));
    await panel.click("#library");
    return saved;
  }

  /** Whether a page load wakes the stopped background. */
  async function loadWakesBackground(url) {
    await browser.stopBackground();
    await browser.goto(url);
    await browser.reload();
    return browser.isBackgroundRunning();
  }

  test("page loads wake the background only while a tab records, and lose nothing by it", async () => {
    const { at } = await serveTrail();
    // Firefox forgets the listeners of one start at the next.
    const sleepsOn = async () => {
      await loadWakesBackground(at(0));
      return !(await loadWakesBackground(at(0)));
    };
    await browser.inBackground(() => chrome.storage.session.get("tabs"));
    expect(await sleepsOn()).toBe(true);

    await startRecording(browser, at(1));
    await browser.closeDevtools();
    await browser.page.waitFor("h1");
    await browser.inBackground(() => commands.state({}));
    await browser.stopBackground();
    await walk(browser.page, 1, 2);
    expectWalk(await stopRecording(browser), 1, 2);
    await browser.closeDevtools();
    expect(await sleepsOn()).toBe(true);
  });

  /** Firefox drops a body that was passing through a background when that was forced to stop. */
  async function reloadIfBlank(url) {
    const { isBlank } = await until(url, () =>
      browser.page.evaluate(
        (url) =>
          location.href === url &&
          document.readyState === "complete" && { isBlank: !document.querySelector("h1") },
        url,
      ),
    );
    if (isBlank) await browser.reload();
  }

  test(`${CLICKS} navigating clicks survive a background that is stopped at random moments`, async () => {
    const { at } = await serveTrail();
    const random = seeded(1);
    const pause = await startWithoutPanel(browser, at(0));
    for (let n = 0; n < CLICKS; n++) {
      if (random(8) === 0) await browser.stopBackgroundIn(random(150));
      await browser.page.click(".next", `Leave ${nameOf(n)}`);
      await reloadIfBlank(at(n + 1));
    }
    const recording = await pause();

    // A page that was left before the background answered it keeps its words to itself.
    const urls = Array.from({ length: CLICKS }, (_, n) => `click ${at(n)}`);
    const steps = recording.steps.filter(({ cause }) => cause !== "reload");
    const places = steps.map(({ type, before }) => urls.indexOf(`${type} ${before?.url}`));
    expect(places).toEqual([...new Set(places)].sort((one, other) => one - other));
    const results = exportRecording(recording).steps;
    const verdicts = steps.map((step, index) => {
      const n = places[index];
      const hasEvidence = n < 0 || (hasRequest(step, n) && shows(recording, step.before, n));
      const hasNext = (places[index + 1] ?? CLICKS) === n + 1;
      const { state } = results[recording.steps.indexOf(step)];
      return { n, step, isWhole: hasEvidence && hasNext, state };
    });
    const untold = verdicts.filter(({ isWhole, state }) => !isWhole && state !== "warning");
    expect(untold).toEqual([]);
    // A stop harms only the pages that come and go before the background is back.
    expect(places.length).toBeGreaterThan(0.95 * CLICKS);
    expect(verdicts.filter(({ state }) => state === "proven").length).toBeGreaterThan(CLICKS / 2);
  }, 300_000);

  test("two tabs record at once, across closed devtools, and one's crash loses nothing", async () => {
    const { at } = await serveTrail();
    await startRecording(browser, at(0));
    await browser.closeDevtools();
    await browser.newTab();
    await startWithoutPanel(browser, at(0));
    for (const [tab, from, to] of [
      [1, 0, 1],
      [0, 0, 2],
      [1, 1, 4],
      [0, 2, 3],
    ]) {
      await browser.switchTab(tab);
      await walk(browser.page, from, to);
    }
    const panel = await browser.openPanel();
    await expect.poll(() => panel.texts("#steps > li")).toHaveLength(4);
    expectWalk(await stopRecording(browser), 0, 3);
    await browser.closeDevtools();

    await browser.switchTab(1);
    await walk(browser.page, 4, 5);
    await browser.inBackground(() => commands.state({}));
    await browser.crashTab();
    await browser.resetTab();
    expectWalk(await newestInLibrary(), 0, 5);
  });

  /** Records two clicks, and a third whose page never comes. */
  async function recordUntilStuck() {
    const { at, requests } = await serveTrail();
    // The driver reaches Chromium's background through the tab, which will not answer.
    const panel = await startRecording(browser, at(0));
    await walk(browser.page, 0, 2);
    // A driver's click would wait for that page.
    await browser.page.evaluate(() => {
      const link = document.querySelector("#stuck");
      link.onclick = () => !setTimeout(() => location.assign(link.href), 300);
    });
    await browser.page.click("#stuck");
    await until("the request", () => requests.at(-1).url === "/stuck");
    await panel.waitFor("#steps > li", "Wait");
  }

  function expectCutShort(recording) {
    expect(gesturesOf(recording)).toEqual([...clicks(0, 2), "Click “Wait”"]);
    expectWalk({ ...recording, steps: recording.steps.slice(0, -1) }, 0, 2);
    expect(exportRecording(recording).steps.at(-1).state).toBe("warning");
  }

  test("a tab that is closed while its page loads keeps the step, with a warning", async () => {
    await recordUntilStuck();
    await browser.resetTab();
    expectCutShort(await newestInLibrary());
  });

  test("a browser that is killed has the steps at its next start, and says so", async () => {
    await recordUntilStuck();
    await browser.killAndRestart();
    expect(await (await browser.openPanel()).text("[role=alert]")).toMatch(STOPPED);
    expectCutShort(await newestInLibrary());
  });

  test("an extension that is reloaded keeps the steps, and says so", async () => {
    const { at } = await serveTrail();
    const panel = await startRecording(browser, at(0));
    await walk(browser.page, 0, 3);
    await panel.waitFor("#code", "Page d");
    await browser.reloadExtension();
    await browser.closeDevtools();
    await expect.poll(() => browser.inBackground(() => chrome.action.getBadgeText({}))).toBe("!");
    expect(await (await browser.openPanel()).text("[role=alert]")).toMatch(STOPPED);
    expectWalk(await newestInLibrary(), 0, 3);
  });

  if (name === "chrome") {
    test("cancelling the debugger stops the recording and says so, and Record goes on", async () => {
      const { at } = await serveTrail();
      const panel = await startRecording(browser, at(0));
      await walk(browser.page, 0, 2);
      await panel.waitFor("#code", "Page c");
      // No driver can press Cancel in the browser's bar. It detaches, and sends this event.
      const badge = await browser.inBackground(async () => {
        const [{ id: tabId }] = await chrome.tabs.query({
          active: true,
          url: "http://127.0.0.1/*",
        });
        await chrome.debugger.detach({ tabId });
        chrome.debugger.onDetach.dispatch({ tabId }, "canceled_by_user");
        await commands.state({});
        return chrome.action.getBadgeText({ tabId });
      });
      await panel.waitFor(
        "[role=alert]",
        "Recording stopped: the browser's debugging was cancelled",
      );
      expect(badge).toBe("!");
      await panel.click("#record");
      await panel.waitFor("#pause");
      await walk(browser.page, 2, 4);
      expectWalk(await stopRecording(browser), 0, 4);
    });
  }
});
