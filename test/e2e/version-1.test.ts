import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { describeStep } from "../../src/recording/describe.ts";
import { parseRecording } from "../../src/recording/file.ts";
import { RECORDING, STORAGE } from "../recording/version-1.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { until } from "../support/until.ts";

/** The file has edits from this step on, which the journal lacks. */
const FIRST_EDITED = 23;

inChromeOrAll((browser) => {
  /** As after an update, which keeps local storage and empties the session's. */
  async function startWith(json: string) {
    await browser.resetTab();
    await browser.inBackground(async (json: string) => {
      await chrome.storage.local.clear();
      await chrome.storage.local.set(JSON.parse(json));
      await chrome.storage.session.clear();
    }, json);
    await browser.stopBackground();
  }

  test("the storage of version 1 shows its settings, its recording and its journal's steps", async () => {
    await startWith(STORAGE);
    onTestFinished(() => startWith("{}"));
    const file = JSON.parse(RECORDING);
    const panel = await browser.openPanel();
    const row = (number) => `#recordings li:nth-child(${number})`;

    await panel.click("#library");
    await panel.waitFor(row(1), "36 steps");
    await panel.waitFor(row(2), "8 steps");
    await panel.click(`${row(1)} [aria-label='Save to a file']`);
    const { steps, pages } = await until("the saved file", () =>
      parseRecording(readFileSync(join(browser.downloads, "join.json"))),
    );
    const evidence = ({ type, value, before, target, effect }) =>
      JSON.parse(JSON.stringify({ type, value, before, target, effect }));
    expect(steps.slice(0, FIRST_EDITED)).toMatchObject(
      file.steps.slice(0, FIRST_EDITED).map(evidence),
    );
    expect(steps.slice(-5)).toMatchObject(file.steps.slice(-5).map(evidence));
    expect(pages).toEqual(file.pages);

    await panel.click(`${row(2)} button`, "Open");
    await expect
      .poll(() => panel.texts("#steps > li"))
      .toEqual(file.steps.slice(0, 8).map((step) => expect.stringContaining(describeStep(step))));
    for (const part of ["use ClubWeb.FeatureCase", "assert_html(", "# Not ASCII", "Zoë"]) {
      await panel.waitFor("#code", part);
    }
  });
});
