import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startApp } from "../app/server.ts";
import { SEEDED_USER } from "../app/store.ts";
import { onPage, request } from "../export/flow.ts";
import { chromeFlow } from "../recording/chrome-flow.ts";
import { axeViolations } from "../support/browser/axe.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { dumpStorage, startRecording, stopRecording } from "../support/browser/recorder.ts";
import type { View } from "../support/browser/view.ts";
import { temporaryFolder } from "../support/command.ts";
import { servePages } from "../support/pages.ts";
import { until } from "../support/until.ts";

inChromeOrAll((browser, name) => {
  let app: Awaited<ReturnType<typeof startApp>>;
  let panel: View;
  // Under Marionette the panel lacks the window's focus, and a key then activates no button.
  const activate = (css) => (name === "chrome" ? panel.press(css, "Enter") : panel.click(css));
  const code = () => panel.text("#code");
  const descriptions = () => panel.texts("#steps .description");
  const selectStep = (text) => panel.click("#steps > li > button[aria-expanded=false]", text);
  const sent = (path) => app.requests.filter((one) => one.path === path && one.method !== "GET");
  /** Waits for as long as the replay gets on, and shows a failed step's message if there is one. */
  async function expectStatus(text) {
    const status = async () => (await panel.texts("#replay-status, .failure")).join("\n");
    for (let now = await status(); !now.includes(text); now = await status())
      await expect.poll(status, { message: `waiting for "${text}"` }).not.toBe(now);
  }
  async function openFile(data) {
    await panel.click("#library");
    await panel.waitFor("#open-file");
    await panel.evaluate((text) => {
      const { files, items } = new DataTransfer();
      items.add(new File([text], "flow.json"));
      Object.assign(document.querySelector("#file"), { files }).dispatchEvent(new Event("change"));
    }, JSON.stringify(data));
    await panel.waitFor("#steps");
  }

  beforeAll(async () => {
    app = await startApp();
  });
  afterAll(() => app.close());

  test("an edited LiveView flow replays with new ids and its dialogs, and is proven again", async () => {
    const { page } = browser;
    panel = await startRecording(browser, `${app.url}/live/orders`);
    await page.click(".phx-connected a", "New Order");
    await page.fill("#order_customer", "Dale Farm");
    await page.select("#order_delivery", "Courier");
    await page.click("#order_gift");
    await page.click("button", "Save Order");
    await browser.answerDialog(false, () => page.click("#orders-4 a", "Delete"));
    await browser.answerDialog(true, () => page.click("#orders-4 a", "Delete"));
    await until("the delete", async () => (await page.texts("#orders-4")).length === 0);
    await stopRecording(browser);

    await selectStep("Gift wrap");
    await panel.click("#enabled");
    await selectStep("Dale Farm");
    await panel.fill("#value", "Elm Yard");
    await panel.fill("#comment", "A new customer");
    await panel.waitFor("#code", "A new customer");
    const [edited, steps] = [await code(), await descriptions()];
    expect(edited).toContain("not proven");

    await activate("#replay");
    await expectStatus("Replayed 8 steps. None failed. The replayed steps have fresh evidence.");
    expect(sent("delete").map(({ params }) => params.join())).toEqual(["id,4", "id,5"]);
    expect(sent("save").at(-1).params).toContainEqual(["order[customer]", "Elm Yard"]);
    expect(sent("save").at(-1).params).not.toContainEqual(["order[gift]", "true"]);
    expect(await panel.texts("[data-result=skipped] .description")).toEqual(["Check “Gift wrap”"]);
    expect(await panel.texts("#steps > li[data-state=warning]")).toEqual([]);
    expect(await code()).toContain("# A new customer");
    expect(await descriptions()).toEqual(steps);

    await panel.click("#undo");
    await expect.poll(code).toBe(edited);
    expect(await panel.texts("[data-result]")).toEqual([]);
  });

  test("a stopped background and a closed panel leave the steps as they were", async () => {
    const [before, steps] = [await code(), await descriptions()];
    await activate("#step");
    await expectStatus("Waiting after step 1 of 8.");
    await browser.stopBackground();
    await activate("#step");
    await expectStatus("Waiting after step 2 of 8.");
    await browser.page.waitFor("#order_customer");

    await browser.closeDevtools();
    const isWatching = async () => (await dumpStorage(browser)).session.tabs.some((t) => t.since);
    await expect.poll(isWatching).toBe(false);
    panel = await browser.openPanel();
    expect([await code(), await descriptions()]).toEqual([before, steps]);
  });

  test("Chrome's recording of another origin is imported, and proven by a replay", async () => {
    await openFile(chromeFlow("http://localhost:1"));
    await panel.waitFor("[role=alert]", "Left out Chrome's step 17");
    await activate("#prove");
    await expect.poll(() => panel.evaluate(() => document.activeElement.type)).toBe("password");
    expect(await axeViolations(panel)).toEqual([]);
    await panel.fill("#secrets input", SEEDED_USER.password);
    await activate("#secrets .primary");
    await expectStatus("None failed. The replayed steps have fresh evidence.");

    expect(await descriptions()).toEqual([
      "Visit /users/log-in",
      "Fill in “Email” with “owner@example.com”",
      "Fill in “Password” with “••••••”",
      "Submit with Enter in “Password”",
      "Visit /products",
      "Click “New Product”",
      "Fill in “Name” with “Lute”",
      "Fill in “Price” with “12”",
      "Select “Lighting” in “Category”",
      "Check “In stock”",
      "Click “Save Product”",
    ]);
    expect(await panel.texts("#steps > li[data-state=warning]")).toEqual([]);
    expect(await code()).toContain('assert_has("#flash-info")');
    expect(JSON.stringify(await dumpStorage(browser))).not.toContain("ladders");
    expect(app.requests.map(({ path }) => path)).not.toContain("/ran");
  });

  test("a failure shows what is there, and recording goes on from it without a reload", async () => {
    // The browser is still logged in, so the first steps can go.
    for (const text of ["Submit with", "Fill in “Password", "Fill in “Email", "Visit /users"]) {
      await selectStep(text);
      await panel.click("#delete");
      await panel.click("#steps [aria-expanded=true]");
    }
    await selectStep("New Product");
    await panel.click("#replay-to");
    await expectStatus("Waiting after step 2 of 7.");
    await browser.page.evaluate(() => {
      const label = document.querySelector("#product_price").labels[0];
      label.querySelector("span").textContent = "Prize";
      window.notReloaded = true;
    });
    await panel.click("#replay", "Continue");
    await expectStatus("Step 4 of 7 failed.");
    expect(await panel.text(".failure")).toMatch(/No text field matches "Price".*\n.*"Prize"/);
    expect(await axeViolations(panel)).toEqual([]);

    await activate("#record-on");
    await panel.waitFor("#pause");
    await browser.page.fill("#product_description", "Tuned");
    await panel.waitFor("#steps > li:nth-child(4)", "Tuned");
    const { steps } = await stopRecording(browser);
    expect(await browser.page.evaluate(() => window.notReloaded)).toBe(true);
    expect(steps.map(({ type }) => type).join(" ")).toBe(
      "visit click fill fill fill select check click",
    );
    expect(steps[3].target.node).toBeDefined();
  });

  test("a mailed link, an upload and the id of a new record replay", async () => {
    const photo = join(temporaryFolder(), "lamp.png");
    writeFileSync(photo, "a picture");
    await browser.resetTab();
    const { page } = browser;
    panel = await startRecording(browser, `${app.url}/users/log-in`);
    await page.fill("#login_form_magic_email", SEEDED_USER.email);
    await page.click("button", "Log in with email");
    await page.waitFor("#flash-info");
    await page.click("a", "Mailbox");
    await page.click("#text-body-content a");
    await page.click("button", "Log me in");
    await page.waitFor("#flash-info");
    await browser.goto(`${app.url}/products/new`);
    await page.fill("#product_name", "Lamp");
    await page.upload("[type=file]", photo);
    await page.click("button", "Save Product");
    await page.waitFor("#flash-info");
    const first = await page.evaluate(() => location.href);
    await browser.goto(`${first}/edit`);
    await page.click("a", "Log out");
    await page.waitFor("#flash-info");
    await stopRecording(browser);
    await selectStep("Fill in “Name”");
    await panel.fill("#value", "Torch");
    await panel.waitFor("#code", "Torch");

    await panel.click("#replay");
    await expectStatus("None failed. The replayed steps have fresh evidence.");
    const second = first.replace(/\d+$/, (id) => String(Number(id) + 1));
    expect(await descriptions()).toContain(`Visit ${new URL(second).pathname}/edit`);
    expect(sent("/products").at(-1).params).toContainEqual(["product[photo]", "lamp.png"]);
    expect(await code()).not.toContain("WARNING");
  });

  test("a prompt, a hover menu, a double click and Back replay", async () => {
    const site = await servePages({
      "/": `<style>nav a { display: none } nav:hover a { display: block }</style>
        <p ondblclick="fetch('/named/' + prompt('Name?'), { method: 'POST' })">Rename</p>
        <nav><b>Menu</b><a href="/next">Next</a></nav>`,
      "/next": "<h1>Next</h1>",
    });
    onTestFinished(() => site.close());
    const dialogs = [{ type: "prompt", message: "Name?", accepted: true, answer: "Ada" }];
    const flow = onPage(await (await fetch(site.url)).text())
      .click("p", { dialogs, requests: [request("fetch", "POST", "/named/Ada", { status: 404 })] })
      .click("b")
      .click("a", { page: "<h1>Next</h1>" })
      .visit("/", { page: "" }, "history");
    Object.assign(flow.recording.steps[1], { double: true, unproven: "moved" });
    Object.assign(flow.recording.steps[2], { type: "hover" });
    await browser.goto(site.url);
    await openFile(flow.recording);
    await panel.click("#replay");
    await expectStatus("Replayed 5 steps. None failed. The replayed steps have fresh evidence.");
    expect(site.requests.map(({ url }) => url)).toContain("/named/Ada");
    expect((await descriptions()).map((text) => text.split(" ")[0])).toEqual([
      "Visit",
      "Double-click",
      "Hover",
      "Click",
      "Return",
    ]);
  });
});
