import { expect, onTestFinished, test } from "vitest";
import { BROWSERS, launch } from "../../support/browser/launch.ts";
import { startRecording, stopRecording } from "../../support/browser/recorder.ts";
import { gesturesOf } from "../../support/steps.ts";
import { clicks, serveTrail, walk } from "./trail.ts";

test.each(BROWSERS)(
  "%s: full storage stops the recording and says so, and it goes on once there is room",
  async (name) => {
    const browser = await launch(name, { smallStorage: true });
    onTestFinished(() => browser.close());
    const { at } = await serveTrail();
    const panel = await startRecording(browser, at(0));
    await walk(browser.page, 0, 2);
    await panel.waitFor("#code", "Page c");
    await browser.inBackground(fillStorage);
    await browser.page.click("#large");
    await panel.waitFor("[role=alert]", "Recording stopped: the browser's storage is full");

    await browser.inBackground(freeStorage);
    // Any edit writes the recording, which must not then hold its steps twice.
    await panel.fill("#title", "Again");
    await panel.press("#title", "Tab");
    await browser.stopBackground();
    await browser.goto(at(4));
    await panel.click("#record");
    await panel.waitFor("#code", "Page e");
    await walk(browser.page, 4, 5);
    // The click itself may still have found room.
    const gestures = gesturesOf(await stopRecording(browser)).join();
    expect(gestures.replace("Click “More”,", "")).toBe(
      [...clicks(0, 2), "Visit /e", ...clicks(4, 5)].join(),
    );
  },
);

/** Runs in the background. Firefox compresses what it stores, so the filler is random. */
async function fillStorage() {
  const folder = await navigator.storage.getDirectory();
  const file = await (await folder.getFileHandle("filler", { create: true })).createWritable();
  await file.write(new Uint8Array(3_000_000));
  await file.close();

  const random = (size) =>
    Array.from({ length: size / 8 }, () => Math.random().toString(36).slice(2, 10)).join("");
  for (let size = 2 ** 20, count = 0; size >= 8; count++) {
    if (count > 2000) throw new Error("Storage does not fill up");
    await chrome.storage.local.set({ [`filler ${count}`]: random(size) }).catch(() => {
      size /= 2;
    });
  }
}

/** Firefox needs room even to remove keys, so the file goes first. */
async function freeStorage() {
  await (await navigator.storage.getDirectory()).removeEntry("filler");
  const keys = await chrome.storage.local.getKeys();
  await chrome.storage.local.remove(keys.filter((key) => key.startsWith("filler")));
}
