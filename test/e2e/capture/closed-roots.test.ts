import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../../../src/cli/record/browser.ts";
import { TabRecorder } from "../../../src/cli/record/tab-recorder.ts";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { withEvidence } from "../../../src/recording/editing/replay-evidence.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { record } from "../../support/browser/recorder.ts";
import { servePages } from "../../support/pages.ts";
import { gesturesOf } from "../../support/steps.ts";

const PAGE = `<!doctype html><p id=count></p>
  <x-key title=Key></x-key><x-mask title=Mask></x-mask><x-tick title=Tick></x-tick>
  <x-size title=Size></x-size><x-file title=File></x-file>
  <button>Run</button>
  <script>
    const inside = (host, html) => {
      host.style = "display: block; width: 150px";
      const root = host.attachShadow({ mode: "closed", delegatesFocus: true });
      root.innerHTML = html;
      root.firstChild.style = "display: block; width: 150px; margin: 0";
      return root.firstChild;
    };
    const $ = (css) => document.querySelector(css);
    inside(inside($("x-key"), "<div></div>"), "<input type=password>");
    inside($("x-mask"), "<input>").onbeforeinput = (event) => event.preventDefault();
    const tick = inside($("x-tick"), "<input type=checkbox>");
    inside($("x-size"), "<select><option>Small<option>Large</select>");
    // Once the person is no longer active, a script ticks the box with a click that stays inside.
    inside($("x-file"), "<input type=file>").onclick = function tickLater() {
      if (navigator.userActivation.isActive) return void setTimeout(tickLater, 50);
      tick.dispatchEvent(new MouseEvent("click"));
      console.log("ticked");
    };
    $("button").onclick = () => tick.click();
    // A key to which the page reacts would be a step of its own.
    onkeydown = () => $("#count").append("*");
  </script>`;

inChromeOrAll((browser) => {
  test("input in a closed shadow root is a step that warns, and keeps nothing typed", async () => {
    const site = await servePages({ "/": PAGE });
    onTestFinished(() => site.close());
    const recording = await record(browser, site.url, async (page) => {
      for (const host of ["x-key", "x-mask"]) {
        await page.click(host);
        await page.type(host, "q7z");
      }
      await page.click("x-tick");
      await page.press("x-tick", "Tab");
      await page.type("x-size", "L");
      await page.click("button");
    });
    expect(gesturesOf(recording)).toEqual([
      "Enter something in “Key”",
      "Enter something in “Mask”",
      "Enter something in “Tick”",
      "Enter something in “Size”",
      "Click “Run”",
    ]);

    // A replay only clicks the host, so what it sees proves nothing.
    const seen = recording.steps.map(({ closedRoot: _, ...step }) => step);
    for (const each of [recording, withEvidence(recording, { steps: seen, pages: {} })]) {
      for (const { name: target } of targets) {
        const warned = exportRecording(each, { target }).steps.map(
          (step) => step.state === "warning" && /closed shadow root/.test(JSON.stringify(step)),
        );
        expect(warned, target).toEqual([false, true, true, true, true, false]);
      }
    }
  });
});

test("so is a file chosen there, however long its dialog stays open, but no script's click", async () => {
  const site = await servePages({ "/": PAGE });
  onTestFinished(() => site.close());
  const browser = await launchBrowser({ headless: true });
  onTestFinished(() => browser.close());
  const page = await browser.context.newPage();
  const recorder = await TabRecorder.start(browser, { page });
  await page.goto(site.url);

  // Playwright's own upload would count as a new gesture.
  const devtools = await browser.context.newCDPSession(page);
  await devtools.send("Page.enable");
  await devtools.send("Page.setInterceptFileChooserDialog", { enabled: true });
  const opened = once(devtools, "Page.fileChooserOpened");
  const ticked = page.waitForEvent("console", (message) => message.text() === "ticked");
  await page.click("x-file");
  const [[{ backendNodeId }]] = await Promise.all([opened, ticked]);
  const files = [fileURLToPath(import.meta.url)];
  await devtools.send("DOM.setFileInputFiles", { backendNodeId, files });
  await page.click("button");

  expect(gesturesOf(await recorder.stop())).toEqual(["Enter something in “File”", "Click “Run”"]);
});
