import { expect, onTestFinished, test } from "vitest";
import { Replay } from "../../../src/session/replay/replay.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { record } from "../../support/browser/recorder.ts";
import { servePages } from "../../support/pages.ts";
import { gesturesOf, nodeOf } from "../../support/steps.ts";

// Our parser drops the elements that a select may now hold, so its tree differs from the browser's.
const option = (value, name) =>
  `<option value="${value}"><img alt="" src="data:,"><span id="${value}">${name}</span></option>`;
const PAGE = `<style>select, ::picker(select) { appearance: base-select }</style>
  <form method="post" action="/saved"><label for="pet">Pet</label>
    <select id="pet" name="pet"><button><selectedcontent></selectedcontent></button>
      <div>${option("cat", "Cat")}${option("dog", "Dog")}</div></select>
    <button id="save">Save</button></form>`;

inChromeOrAll((browser) => {
  test("a select with a button and markup in its options is one step", async () => {
    const site = await servePages({ "/": PAGE, "/saved": "<h1>Saved</h1>" });
    onTestFinished(site.close);

    const recording = await record(browser, site.url, async (page) => {
      if (await page.evaluate(() => CSS.supports("appearance", "base-select"))) {
        await page.click("#pet");
        await page.click("#dog");
      } else await page.select("#pet", "Dog");
      await page.click("#save");
      await page.waitFor("h1", "Saved");
    });
    expect(gesturesOf(recording)).toEqual(["Select “Dog” in “Pet”", "Click “Save”"]);
    const nodes = recording.steps.slice(1).map((step) => nodeOf(recording, step).attribs.id);
    expect(nodes).toEqual(["pet", "save"]);

    for await (const { state } of new Replay(recording, {}).run()) expect(state).toBe("passed");
    const posts = site.requests.filter(({ method }) => method === "POST");
    expect(posts.map(({ body }) => body)).toEqual(["pet=dog", "pet=dog"]);
  });
});
