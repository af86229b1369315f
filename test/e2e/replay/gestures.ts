import { beforeEach, expect, onTestFinished, test } from "vitest";
import { Replay } from "../../../src/session/replay/replay.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { stopRecording } from "../../support/browser/recorder.ts";
import type { View } from "../../support/browser/view.ts";
import { gesturesOf } from "../../support/steps.ts";
import { expectStatus, openFile } from "./panel.ts";

/**
 * Declares the replays of the capture tests' flows, whose pages post what they noticed.
 * `recordings` and `posted` are by flow, and are filled before the tests run.
 */
export function replaysEveryGesture({ recordings, posted, siteUrl, takePosts }) {
  async function inBrowserDriver(recording, wait?: number) {
    const options = { driver: "browser", baseUrl: siteUrl(), env: {}, timeout: 30_000, wait };
    const reports = [];
    for await (const report of new Replay(recording, options).run()) reports.push(report);
    return reports.filter(({ state }) => state !== "passed");
  }
  const edited = (name, edit) => {
    const recording = structuredClone(recordings[name]);
    edit(recording.steps);
    return recording;
  };

  test.each(["pointer", "fields", "nested", "turbo", "tabs"])(
    "%s: the browser driver makes each gesture",
    async (name) => {
      expect(await inBrowserDriver(recordings[name])).toEqual([]);
      expect(takePosts()).toEqual(posted[name]);
    },
  );

  test("the browser driver tells of a frame or a tab that is not there", async () => {
    const noFrame = edited("nested", (steps) => steps[1].target.frames.push("#gone"));
    expect((await inBrowserDriver(noFrame, 0))[0].remarks[0]).toMatch(/^No frame .*"#gone"/);
    const noTab = edited("nested", (steps) => Object.assign(steps[1].effect, { opened: 2 }));
    expect((await inBrowserDriver(noTab, 0))[0].remarks[0]).toContain(
      "opened a tab when it was recorded, but not now",
    );
  });

  inChromeOrAll((browser) => {
    let panel: View;
    const openedTabs = () =>
      browser.inBackground(async () => {
        const tabs = await chrome.tabs.query({ url: ["*://*/terms", "*://*/agreed"] });
        return tabs.map(({ id, active }) => ({ id, active }));
      });
    async function closeOpenedTabs() {
      const ids = (await openedTabs()).map(({ id }) => id);
      await browser.inBackground((ids) => chrome.tabs.remove(ids), ids);
    }

    beforeEach(async () => {
      await browser.goto(`${siteUrl()}/sent`);
      panel = await browser.openPanel();
      onTestFinished(closeOpenedTabs);
    });

    test.each(["pointer", "nested", "tabs"])(
      "%s: the tab makes each gesture, and the recorder sees the same steps",
      async (name) => {
        await openFile(
          panel,
          edited(name, (steps) => Object.assign(steps[0], { unproven: "moved" })),
        );
        await panel.click("#replay");
        await expectStatus(panel, "None failed. The replayed steps were recorded anew.");
        expect(takePosts()).toEqual(posted[name]);
        expect((await panel.texts("[data-result=passed] .description")).slice(1)).toEqual(
          gesturesOf(recordings[name]),
        );
      },
    );

    test("a drag to which the page does not react fails", async () => {
      const flow = edited("pointer", (steps) => {
        const drag = steps.find(({ type }) => type === "drag");
        steps.splice(1, Infinity, { ...drag, target: drag.to, to: drag.target });
      });
      await openFile(panel, flow);
      await panel.click("#replay");
      await expectStatus(panel, "The page did not react to the drag.");
    });

    test("recording goes on in the tab that a replayed step opened", async () => {
      await openFile(
        panel,
        edited("tabs", (steps) => steps.splice(3)),
      );
      await panel.click("#replay");
      await expectStatus(panel, "Replayed 3 steps. None failed.");
      expect(await openedTabs()).toMatchObject([{ active: false }]);
      await panel.click("#record-on");
      await expect.poll(openedTabs).toMatchObject([{ active: true }]);
      await browser.inBackground((id) => chrome.tabs.reload(id), (await openedTabs())[0].id);
      await expect.poll(() => panel.texts("#steps .description")).toHaveLength(4);
      await closeOpenedTabs();

      const recording = await stopRecording(browser);
      expect(gesturesOf(recording).at(-1)).toBe("Reload /terms");
      expect(recording.steps.map(({ tab = 1 }) => tab)).toEqual([1, 1, 2, 2]);
    });
  });
}
