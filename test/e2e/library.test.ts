import { expect, onTestFinished, test } from "vitest";
import { axeViolations } from "../support/browser/axe.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { dumpStorage, startRecording } from "../support/browser/recorder.ts";
import type { View } from "../support/browser/view.ts";
import { servePages } from "../support/pages.ts";
import { clicks, serveTrail, walk } from "./durable/trail.ts";

const ROWS = "#recordings > li";

const stepsIn = (panel: View) => panel.texts("#steps .description");

/** A double-click's second click goes to whatever is under the pointer by then. */
async function doubleClick(panel: View, css: string, firstClickDone: () => Promise<unknown>) {
  const { x, y } = await panel.evaluate(
    (css) => document.querySelector(css).getBoundingClientRect().toJSON(),
    css,
  );
  await panel.click(css);
  await firstClickDone();
  const clickAgain = (x, y) =>
    document
      .elementFromPoint(x, y)
      .dispatchEvent(new MouseEvent("click", { bubbles: true, detail: 2 }));
  await panel.evaluate(clickAgain, x + 5, y + 5);
}

inChromeOrAll((browser) => {
  test("undo keeps later steps and its own recording, and the library and its bin lose nothing", async () => {
    const { at, url } = await serveTrail();
    let panel = await startRecording(browser, at(0));
    await walk(browser.page, 0, 1);
    await panel.waitFor("#code", "Page b");
    await panel.click("#steps > li > button", "Visit");
    await panel.type("#comment", "First");
    await panel.waitFor("#code", "# First");
    await walk(browser.page, 1, 2);
    await panel.waitFor("#code", "Page c");
    await panel.click("#undo");
    await expect.poll(() => panel.text("#code")).not.toContain("# First");
    expect(await stepsIn(panel)).toEqual(["Visit /a", ...clicks(0, 2)]);

    // The list follows a recording that is running.
    await panel.click("#library");
    await panel.waitFor(ROWS, `3 steps · ${new URL(url).host}`);
    await walk(browser.page, 2, 3);
    await panel.waitFor(ROWS, "4 steps");
    await panel.click(`${ROWS} [aria-label=Duplicate]`);
    await panel.waitFor(`${ROWS}:nth-child(2) [placeholder='leave b']`);
    await panel.click("#new");
    await panel.click("[role=alert] button", "Cancel");
    await panel.waitFor("#pause");
    await panel.click(`${ROWS} button`, "Open");
    await panel.waitFor("[role=alert]", "still recording");
    await panel.click("#stop-recording");
    await panel.waitFor("#undo:disabled");

    await panel.select("#start", "Logged in");
    await panel.waitFor("#code", "log_in");
    const code = await panel.text("#code");
    await panel.click("#clear");
    await panel.waitFor("#clear:disabled");
    await panel.click("#undo");
    await expect.poll(() => panel.text("#code")).toBe(code);

    await panel.click("#library");
    await panel.waitFor(`${ROWS}:nth-child(2)`);
    await doubleClick(panel, `${ROWS} [aria-label=Delete]`, () => panel.waitFor("#restore"));
    await browser.closeDevtools();
    panel = await browser.openPanel();
    await panel.click("#library");
    await panel.click("#bin summary", "Bin (1)");
    expect(await panel.texts(ROWS)).toHaveLength(1);
    expect(await axeViolations(panel)).toEqual([]);
    await panel.click("#bin button", "Restore");
    await panel.waitFor(`${ROWS}:nth-child(2)`);
    await panel.click(`${ROWS} button`, "Open");
    await expect.poll(() => panel.text("#code")).toBe(code);

    await panel.click("#library");
    await panel.click(`${ROWS} [aria-label=Delete]`);
    await panel.click("#bin summary");
    await panel.click("#empty-bin");
    await panel.click("#erase");
    await expect
      .poll(async () => JSON.stringify(await dumpStorage(browser)))
      .not.toContain("(copy)");
    expect(await panel.texts(ROWS)).toHaveLength(1);
    await panel.click("#library");
  });

  test("Pause shows that it waits, fields explain bad input, and messages can be closed", async () => {
    let answer: () => void;
    const asked = new Promise((resolve) => {
      answer = resolve;
    });
    const site = await servePages({
      "/": "<a href=/slow>Slow</a>",
      "/slow": (_, response) => answer(response),
    });
    onTestFinished(site.close);
    const panel = await startRecording(browser, site.url);
    const clicked = browser.page.evaluate(() => void setTimeout(() => location.assign("/slow")));
    const response = await asked;
    await clicked;
    await panel.click("#pause");
    await panel.waitFor("#pause", "Pausing…");
    response.writeHead(200, { "content-type": "text/html" }).end("<h1>At last</h1>");
    await panel.waitFor("#record");

    const isClosed = () => panel.texts("#setup:popover-open, .notice");
    for (const close of [
      () => panel.click("#close-setup"),
      () => panel.press("#show-setup", "Escape"),
    ]) {
      await panel.click("#show-setup");
      await panel.waitFor("#setup");
      await close();
      await expect.poll(isClosed).toEqual([]);
    }

    await panel.click("#steps > li > button", "Visit");
    await panel.fill("#value", "example.com/help");
    await panel.waitFor("#value[aria-invalid] + .field-error", "Write a whole URL");
    expect(await panel.text("#code")).not.toContain("help");

    await panel.click("#settings");
    await panel.fill("#module", "shop web");
    await panel.waitFor("#module[aria-invalid] + .field-error", "such as MyAppWeb");
    expect(await axeViolations(panel)).toEqual([]);
    await panel.fill("#module", "");
    await panel.waitFor("#module:not([aria-invalid])");

    await browser.goto("about:blank");
    await panel.click("#record");
    await panel.click(".notice [aria-label=Dismiss]");
    await expect.poll(isClosed).toEqual([]);
  });
});
