import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import type { Recording } from "../../src/recording/format.ts";
import { startApp } from "../app/server.ts";
import { SEEDED_USER } from "../app/store.ts";
import { field, onPage, request } from "../export/flow.ts";
import { chromeFlow } from "../recording/chrome-flow.ts";
import { axeViolations } from "../support/browser/axe.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { dumpStorage, record, stopRecording } from "../support/browser/recorder.ts";
import type { View } from "../support/browser/view.ts";
import { servePages } from "../support/pages.ts";
import { until } from "../support/until.ts";
import { expectStatus as expectReplayStatus, openFile } from "./replay/panel.ts";

const PHOTO = fileURLToPath(new URL("../app/assets/logo.svg", import.meta.url));

/** The first browser records them, and each replays them. */
let recordings: Record<string, Recording>;
let app: Awaited<ReturnType<typeof startApp>>;

beforeAll(async () => {
  app = await startApp();
});
afterAll(() => app.close());

const recordOrder = (browser) =>
  record(browser, `${app.url}/live/orders`, async (page) => {
    await page.click(".phx-connected a", "New Order");
    await page.type("#order_customer", "Dale");
    await page.select("#order_delivery", "Courier");
    await page.click("#order_gift");
    await page.click("button", "Save Order");
    await browser.answerDialog(false, () => page.click("#orders-4 a", "Delete"));
    await browser.answerDialog(true, () => page.click("#orders-4 a", "Delete"));
    await until("the delete", async () => (await page.texts("#orders-4")).length === 0);
  });

const recordProduct = (browser) =>
  record(browser, `${app.url}/users/log-in`, async (page) => {
    await page.type("#login_form_magic_email", SEEDED_USER.email);
    await page.click("button", "Log in with email");
    await page.waitFor("#flash-info");
    await page.click("a", "Mailbox");
    await page.click("#text-body-content a");
    await page.click("button", "Log me in");
    await page.waitFor("#flash-info");
    await browser.goto(`${app.url}/products/new`);
    await page.type("#product_name", "Lamp");
    await page.upload("[type=file]", PHOTO);
    await page.click("button", "Save Product");
    await page.waitFor("#flash-info");
    await browser.goto(`${await page.evaluate(() => location.href)}/edit`);
    await page.click("a", "Log out");
    await page.waitFor("#flash-info");
  });

const recordPriced = (browser) =>
  record(browser, `${app.url}/products/new`, async (page) => {
    await page.type("#product_name", "Vase");
    await page.type("#product_price", "12");
    await page.click("button", "Save Product");
    await page.waitFor("#flash-info");
  });

inChromeOrAll((browser, name) => {
  let panel: View;
  // Under Marionette the panel lacks the window's focus, and a key then activates no button.
  const activate = (css) => (name === "chrome" ? panel.press(css, "Enter") : panel.click(css));
  const code = () => panel.text("#code");
  const descriptions = () => panel.texts("#steps .description");
  const selectStep = (text) => panel.click("#steps > li > button[aria-expanded=false]", text);
  const sent = (path) => app.requests.filter((one) => one.path === path && one.method !== "GET");
  const expectStatus = (text) => expectReplayStatus(panel, text);
  async function open(url, recording) {
    await browser.goto(url);
    await openFile(panel, recording);
  }

  beforeAll(async () => {
    recordings ??= {
      order: await recordOrder(browser),
      product: await recordProduct(browser),
      priced: await recordPriced(browser),
    };
    await browser.goto(app.url);
    panel = await browser.openPanel();
  });

  test("an edited LiveView flow replays with new ids and its dialogs, and is proven again", async () => {
    await openFile(panel, recordings.order);
    const deleted = () => sent("delete").map(({ params }) => Number(params[0][1]));
    const earlier = deleted();

    await selectStep("Courier");
    await panel.click("#enabled");
    await selectStep("Gift wrap");
    await panel.click("#value");
    await selectStep("Dale");
    await panel.fill("#value", "Elm");
    await panel.type("#comment", "Anew");
    await panel.waitFor("#code", "Anew");
    const [edited, steps] = [await code(), await descriptions()];
    expect(edited).toContain("not proven");
    expect(edited).toContain('fill_in("Customer", with: "Elm")');

    await activate("#replay");
    await expectStatus("Replayed 8 steps. None failed. The replayed steps were recorded anew.");
    expect(deleted()).toEqual([...earlier, earlier.at(-1) + 1]);
    expect(sent("save").at(-1).params).toContainEqual(["order[customer]", "Elm"]);
    expect(sent("save").at(-1).params).not.toContainEqual(["order[gift]", "true"]);
    expect(await panel.texts("[data-result=skipped] .description")).toEqual([
      "Select “Courier” in “Delivery”",
    ]);
    expect(await panel.texts("#steps > li[data-state=warning]")).toEqual([]);
    expect(await code()).toContain("# Anew");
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

  test("a mailed link, an upload and the id of a new record replay", async () => {
    await openFile(panel, recordings.product);
    const editing = async () => (await descriptions()).find((text) => text.endsWith("/edit"));
    const recorded = await editing();
    await selectStep("Fill in “Name”");
    await panel.fill("#value", "Pan");
    await panel.waitFor("#code", "Pan");

    await panel.click("#replay");
    await expectStatus("None failed. The replayed steps were recorded anew.");
    const created = app.requests.findLast(({ path }) => /^\/products\/\d+$/.test(path)).path;
    expect(await editing()).toBe(`Visit ${created}/edit`);
    expect(await editing()).not.toBe(recorded);
    expect(sent("/products").at(-1).params).toContainEqual(["product[photo]", "logo.svg"]);
    expect(await code()).not.toContain("WARNING");
  });

  test("an edit that the server rejects stays unproven, and the failure says why", async () => {
    await open(app.url, recordings.priced);
    await selectStep("Price");
    await panel.fill("#value", "-5");
    await panel.click("#replay-to");
    await expectStatus("Waiting after step 3 of 4.");
    await panel.click("#stop");
    await expectStatus("Nothing is proven");
    await panel.click("#replay");
    await panel.waitFor("#replay-status", "Step 4 of 4 failed. Nothing is proven");
    expect(await panel.text(".failure")).toContain("Price: must be greater than 0");
    expect(await code()).toContain("not proven");
  });

  test("Chrome's recording of another origin is imported, and proven by a replay", async () => {
    await openFile(panel, chromeFlow("http://localhost:1"));
    await panel.waitFor("[role=alert]", "Left out Chrome's step 17");
    await activate("#prove");
    await expect.poll(() => panel.evaluate(() => document.activeElement.type)).toBe("password");
    expect(await axeViolations(panel)).toEqual([]);
    await panel.type("#secrets input", SEEDED_USER.password);
    await activate("#secrets .primary");
    await expectStatus("None failed. The replayed steps were recorded anew.");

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
    const form = (price) =>
      `<form>${field("Name", "name")}${field(price, "price")}${field("Note", "note")}<button>Save</button></form>`;
    const site = await servePages({ "/": form("Prize") });
    onTestFinished(() => site.close());
    const flow = onPage(form("Price")).fill("[name=name]", "Lute").fill("[name=price]", "12");
    await open(site.url, flow.click("button").recording);
    await selectStep("Lute");
    await panel.click("#replay-to");
    await expectStatus("Waiting after step 2 of 4.");
    await panel.click("#replay", "Continue");
    await expectStatus("Step 3 of 4 failed.");
    expect(await panel.text(".failure")).toMatch(
      /^On \/: No text field matches "Price".*\n.*"Prize"/,
    );
    const pixelsCutOff = () =>
      document.querySelector(".failure").getBoundingClientRect().bottom -
      document.querySelector("#steps").getBoundingClientRect().bottom;
    await expect.poll(() => panel.evaluate(pixelsCutOff)).toBeLessThanOrEqual(0);
    expect(await axeViolations(panel)).toEqual([]);

    const loads = site.requests.length;
    await activate("#record-on");
    await panel.waitFor("#pause");
    await browser.page.type("[name=note]", "Old");
    await panel.waitFor("#steps > li:nth-child(3)", "Old");
    const { steps } = await stopRecording(browser);
    expect(site.requests).toHaveLength(loads);
    expect(steps.map(({ type }) => type).join(" ")).toBe("visit fill fill fill click");
    expect(steps[2].target.node).toBeDefined();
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
    await open(site.url, flow.recording);
    await panel.click("#replay");
    await expectStatus("Replayed 5 steps. None failed. The replayed steps were recorded anew.");
    expect(site.requests.map(({ url }) => url)).toContain("/named/Ada");
    expect((await descriptions()).map((text) => text.split(" ")[0])).toEqual([
      "Visit",
      "Double-click",
      "Hover",
      "Click",
      "Return",
    ]);
  });

  // Last, since the browser's error page would interrupt the next test's navigation.
  test("a redirect loop is named", async () => {
    const site = await servePages({
      "/": "<h1>Home</h1>",
      "/loop": (_, response) => void response.writeHead(302, { location: "/loop" }).end(),
    });
    onTestFinished(() => site.close());
    await open(site.url, onPage("<h1>Loop</h1>", "/loop").recording);
    await panel.click("#replay");
    await expectStatus("redirect loop");
  });
});
