import { createRunner, PuppeteerRunnerExtension, parse } from "@puppeteer/replay";
import puppeteer from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { exportRecording } from "../../../src/export/index.ts";
import { findChromium } from "../../../src/session/browser/find-browser.ts";
import { site } from "../../session/drivers.ts";
import { DONE, field, ORIGIN, onPage } from "../flow.ts";

const exported = ({ recording }) => exportRecording(recording, { target: "chrome-recorder" });

test("the export runs in Chrome's own runner, and its assertions can fail", async () => {
  const start = '<a href="/new">New "one" (now)</a>';
  const form = `<form method="post" action="/save">${field("Name", "name", 'id="name"')}
    <label>Size <select id="size" name="size"><option>S<option value="l">Large</select></label>
    ${field("Gift", "gift", 'id="gift" type="checkbox"')}<button>Save</button></form>`;
  let answer = DONE;
  const { url, requests } = await site({ "/": start, "/new": form, "/save": () => answer });
  const { code, steps } = exported(
    onPage(start)
      .click("a", { page: form })
      .fill("#name", 'Lamp "x"')
      .select("#size", "Large")
      .check("#gift")
      .click("button", { page: DONE }),
  );
  expect(new Set(steps.map(({ state }) => state))).toEqual(new Set(["proven"]));

  const args = ["--no-sandbox"];
  const browser = await puppeteer.launch({ executablePath: findChromium(), args, timeout: 0 });
  onTestFinished(() => browser.close());
  const runner = new PuppeteerRunnerExtension(browser, await browser.newPage(), {
    timeout: 30_000,
  });
  const flow = parse(JSON.parse(code.replaceAll(ORIGIN, url)));
  await (await createRunner(flow, runner)).run();
  expect(requests.find(({ method }) => method === "POST").body).toBe(
    "name=Lamp+%22x%22&size=l&gift=on",
  );

  answer = DONE.replace("Done", "Failed");
  flow.steps.at(-1).timeout = 100;
  await expect((await createRunner(flow, runner)).run()).rejects.toThrow("Waiting failed");
}, 120_000);

test("what the format cannot say is a warning at its step", () => {
  const dialogs = [{ type: "confirm", message: "Sure?", accepted: true }];
  const flow = onPage(`${field("Password", "password", 'id="pw"')}<button>Go</button>`)
    .secret("#pw", 1)
    .click("button", { dialogs });
  const { code, steps } = exported(flow);
  expect(code).not.toContain("__SECRET");
  expect(steps.map(({ reason }) => reason)).toEqual([
    undefined,
    expect.stringContaining("Replace PIPEWRIGHT_PASSWORD"),
    expect.stringContaining("cannot answer a dialog"),
  ]);
});
