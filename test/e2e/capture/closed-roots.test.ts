import { expect, onTestFinished, test } from "vitest";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { withEvidence } from "../../../src/recording/reprove.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { record } from "../../support/browser/recorder.ts";
import { servePages } from "../../support/pages.ts";
import { gesturesOf } from "../../support/steps.ts";

const PAGE = `<!doctype html><p id=count></p>
  <x-key title=Key></x-key><x-mask title=Mask></x-mask><x-tick title=Tick></x-tick>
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
      await page.click("button");
    });
    expect(gesturesOf(recording)).toEqual([
      "Enter something in “Key”",
      "Enter something in “Mask”",
      "Enter something in “Tick”",
      "Click “Run”",
    ]);

    // A replay only clicks the host, so what it sees proves nothing.
    const seen = recording.steps.map(({ closedRoot: _, ...step }) => step);
    for (const each of [recording, withEvidence(recording, { steps: seen, pages: {} })]) {
      for (const { name: target } of targets) {
        const warned = exportRecording(each, { target }).steps.map(
          (step) => step.state === "warning" && /closed shadow root/.test(JSON.stringify(step)),
        );
        expect(warned, target).toEqual([false, true, true, true, false]);
      }
    }
  });
});
