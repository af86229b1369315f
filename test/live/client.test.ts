import { type Browser, chromium } from "playwright";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { fragmentTree } from "../../src/html/parse.ts";
import { collapseWhitespace, textContent } from "../../src/html/text.ts";
import { LiveObserver } from "../../src/live/observer.ts";
import { LEAN_CHROMIUM } from "../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../src/session/browser/find-browser.ts";
import { startApp } from "../app/server.ts";
import { renderer } from "./html-of.ts";

// The real LiveView client applies the same frames, so its page is the reference.

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: [LEAN_CHROMIUM] });
});
afterAll(() => browser.close());

async function open(path) {
  const app = await startApp();
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(app.close));
  page.setDefaultTimeout(15_000);
  const observer = new LiveObserver();
  const render = renderer(observer);
  const events = [];
  const complaints = [];
  page.on("websocket", (socket) => {
    const tap = (direction) => (frame) =>
      events.push(...observer[direction](`${frame.payload}`).events);
    socket.on("framesent", tap("sent")).on("framereceived", tap("received"));
  });
  page.on("console", (message) => message.type() !== "log" && complaints.push(message.text()));
  page
    .on("pageerror", (error) => complaints.push(error.message))
    .on("dialog", (one) => one.accept());
  await page.goto(app.url + path);

  /** Waits until the browser shows `text`, then until the observer's page reads as it does. */
  async function agree(text) {
    const main = page.locator("[data-phx-main].phx-connected", { hasText: text });
    const both = async () => {
      const shown = collapseWhitespace(await main.textContent());
      const html = render() ?? "";
      const rendered = textContent(fragmentTree(html.replace(/<template.*<\/template>/s, "")));
      const [a, b] = [shown, rendered].map((one) => one.replace(/\s/g, ""));
      return a === b && !observer.pending ? "same" : { shown, rendered };
    };
    await expect.poll(both, { timeout: 20_000 }).toBe("same");
    expect(complaints).toEqual([]);
  }
  const click = (text) => page.getByText(text, { exact: true }).first().click();
  return { app, page, events, agree, click };
}

test("a stream through create, update, delete and reset", async () => {
  const { page, events, agree, click } = await open("/live/orders");
  await agree("Cedar School");
  await click("New Order");
  await agree("Save Order");
  await page.getByLabel("Customer").fill("Dale Farm");
  await click("Save Order");
  await agree(/Dale Farm.*created/s);
  await click("Wrap");
  await agree("Gift");
  await click("Delete");
  await agree(/Actions\s*Brook Hotel/);
  await page.getByLabel("Search").fill("school");
  await agree(/Actions\s*Cedar School/);
  const told = events.filter(({ event }) => event !== "validate");
  expect(told.map(({ kind, type, by, event }) => `${type ?? kind} ${event ?? by}`)).toEqual([
    "navigate client",
    "submit save",
    "navigate server",
    "click wrap",
    "click delete",
    "change search",
  ]);
});

test("keyed lists, components, a nested view, a portal and patches", async () => {
  const { page, events, agree, click } = await open("/live/desk");
  await agree("Callbacks: 0");
  await click("Restock");
  await agree("RestockSweepDust");
  await click("Note a call");
  await click("Add one");
  await agree(/Adults: 1.*Children: 0.*Callbacks: 1/s);
  await page.getByLabel("Count visitors").click();
  await agree(/Count visitors\s*Callbacks/);
  await page.getByLabel("Count visitors").click();
  await agree("Children: 0");
  await click("Lock up");
  await click("Turn the key");
  await agree("Status: Locked");
  await click("Evening");
  await agree("The evening shift");
  await click("Stay late");
  await agree("The night shift");
  expect(events.filter(({ event }) => event === "add")).toMatchObject([
    { view: "calls" },
    { component: 1 },
  ]);
});

test("late content and an upload", async () => {
  const { page, events, agree, click } = await open("/live/reports");
  await agree("128 visitors");
  const file = { name: "prices.csv", mimeType: "text/csv", buffer: Buffer.alloc(3000) };
  await page.getByLabel("Price list").setInputFiles(file);
  await click("Import");
  await agree("Imported prices.csv, 3000 bytes");
  expect(events.map(({ type }) => type)).toEqual(["change", "submit"]);
});
