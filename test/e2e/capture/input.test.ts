import { expect, onTestFinished, test } from "vitest";
import { inChromeOrAll } from "../../support/browser/each.ts";
import {
  commandsFor,
  dumpStorage,
  record,
  startWithoutPanel,
} from "../../support/browser/recorder.ts";
import { servePages } from "../../support/pages.ts";
import { gesturesOf } from "../../support/steps.ts";

const FORM = `<!doctype html><form method="post" action="/done">
  <label>Name <input name="name"></label>
  <label>City <input name="city" value="Oslo"></label>
  <label>Total <input name="total"></label>
  <label>Code <input type="password" name="pass"></label>
  <label>Size <select name="size"><option>Small<option>Large</select></label>
  <label>Gift <input type="checkbox" name="gift"></label>
  <label>Rush <input type="checkbox" name="rush"></label>
  <label>Post <input type="radio" name="by" value="post"></label>
  <label>Bike <input type="radio" name="by" value="bike"></label>
  <button>Save</button></form>`;

async function serve(pages) {
  const site = await servePages(pages);
  onTestFinished(site.close);
  return site;
}

inChromeOrAll((browser) => {
  test("the fields that the user changed during a pause become steps", async () => {
    const site = await serve({ "/": FORM, "/done": "<h1>Done</h1>" });
    const { page } = browser;
    const pause = await startWithoutPanel(browser, site.url);
    const send = await commandsFor(browser);
    await pause();
    await page.select("select", "Large");
    await page.fill("[name=pass]", "marker horse staple");
    for (const label of ["Gift", "Rush", "Rush", "Post", "Bike"]) await page.click("label", label);
    await page.fill("[name=city]", "Oslo");
    await page.evaluate(() => document.forms[0].total.setAttribute("value", "5"));
    await page.fill("[name=name]", "Ada");
    await send("record");
    await page.type("[name=name]", " L");
    await page.click("button");
    await page.waitFor("h1");
    const recording = await pause();

    expect(gesturesOf(recording)).toEqual([
      expect.stringMatching(/Large.*Size/),
      expect.stringMatching(/^Fill in “Code”/),
      "Check “Gift”",
      "Choose “Bike”",
      expect.stringMatching(/^Fill in “Name” with “(Ada L| LAda)”/),
      "Click “Save”",
    ]);
    expect(recording.steps[2].secret).toEqual({ name: "CODE" });
    expect(JSON.stringify(await dumpStorage(browser))).not.toContain("marker");
  });

  test.for(["main", "div"])("a pointer at rest on %s makes no hover", async (tag) => {
    // The button vanishes, the browser notices what is under the pointer, and later a field appears.
    const site = await serve({
      "/": `<!doctype html><button style="position: absolute" onclick="start(this)">Start</button>
        <${tag} style="height: 200px"><p hidden style="padding: 99px"><input name="code"></p></${tag}>
        <script>function start(button) {
          button.remove();
          onpointerover = () => setTimeout(() => document.querySelector("p").hidden = false, 50);
        }</script>`,
    });
    const { steps } = await record(browser, site.url, async (page) => {
      await page.click("button");
      await page.type("input", "a");
    });
    expect(steps.map(({ type }) => type)).toEqual(["visit", "click", "fill"]);
  });
});
