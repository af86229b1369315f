import { afterAll, beforeEach, expect, test } from "vitest";
import { inChromeOrAll } from "../support/browser/each.ts";
import { stopRecording } from "../support/browser/recorder.ts";
import type { View } from "../support/browser/view.ts";
import { servePages } from "../support/pages.ts";
import { until } from "../support/until.ts";

const OVERLAY = "pipewright-overlay";

// The drivers click the middle of an element, so what the picker should hit is in the middle.
const SHOP = `<!doctype html><title>Shop</title>
  <script>
    heard = [];
    for (const type of ["pointerdown", "mousedown", "mouseup", "click", "keydown", "keyup"]) {
      addEventListener(type, () => heard.push(type), true);
    }
  </script>
  <body style="margin: 0; font: 15px system-ui">
  <nav><a href="/cart" hook="cart">Cart</a> <a href="/help">Help</a></nav>
  <main><form id="order" action="/cart"><label>Quantity <input name="order[quantity]"></label>
    <button name="buy" class="cta px-4" style="position: fixed; inset: 35% 40%">Buy</button>
  </form></main>
  <div id="widget"></div><iframe srcdoc="<p id=inner>In a frame"></iframe>
  <script>
    document.querySelector("main").insertAdjacentHTML("beforeend", '<button id="chat">Chat</button>');
    widget.attachShadow({ mode: "open" }).innerHTML = "<p><b>Shadow</b></p>";
  </script>`;

const withHeaders = (headers) => (_, response) => {
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  return SHOP;
};
const site = await servePages({
  "/": withHeaders({ "cache-control": "max-age=0, private, must-revalidate" }),
  "/uncached": withHeaders({ "cache-control": "no-store" }),
  "/cart": "<h1>Cart</h1>",
  "/modal": `<!doctype html><dialog style="padding: 0"><button id="ok" disabled>OK</button></dialog>
    <script>document.querySelector("dialog").showModal()</script>`,
});
afterAll(() => site.close());

const bestIn = (view: View) => expect.poll(async () => (await view.texts("#candidates code"))[0]);
const presenceIn = (view: View) =>
  expect.poll(() => view.evaluate(() => document.querySelector("#presence")?.dataset.presence));

inChromeOrAll((browser) => {
  const overlays = () => browser.page.texts(OVERLAY);
  const badge = () =>
    browser.inBackground(async () => {
      const [{ id }] = await chrome.tabs.query({ active: true, url: "http://*/*" });
      return chrome.action.getBadgeText({ tabId: id });
    });

  /** Selects a node in the element tree, as a click there does. */
  const select = (devtools: View, expression: string) =>
    devtools.evaluate(
      (code: string) => void chrome.devtools.inspectedWindow.eval(`void inspect(${code})`),
      expression,
    );

  async function pickFromPopup() {
    const popup = await browser.openPopup();
    // The popup closes itself, at times before the driver has heard that the click is done.
    await popup.waitFor("#pick");
    await Promise.race([popup.click("#pick").catch(() => {}), browser.page.waitFor(OVERLAY)]);
    await browser.page.waitFor(OVERLAY);
    await expect.poll(popupIsOpen).toBe(false);
  }

  const popupIsOpen = () =>
    browser.inBackground(
      async () => (await chrome.runtime.getContexts({ contextTypes: ["POPUP"] })).length > 0,
    );

  async function afterPicking() {
    await until("the popup to come back", popupIsOpen);
    expect(await overlays()).toEqual([]);
    return until("the popup", () => browser.openPopup());
  }

  beforeEach(async () => {
    // Without a screen, Firefox leaves the last test's popup open, on a tab that is about to go.
    await browser.inBackground(() => {
      for (const view of chrome.extension?.getViews?.({ type: "popup" }) ?? []) view.close();
    });
    await browser.resetTab();
    await browser.goto(site.url);
  });

  test("the popup picks with devtools closed, and the page hears nothing", async () => {
    await pickFromPopup();
    await browser.page.click(OVERLAY);
    const popup = await afterPicking();

    await bestIn(popup).toBe('button[name="buy"]');
    expect((await popup.texts("#candidates code")).at(-1)).toMatch(
      /^html > body:nth-child\(2\) > /,
    );
    expect(await browser.page.evaluate(() => [heard, location.pathname])).toEqual([[], "/"]);

    await popup.click("#candidates button");
    await popup.waitFor("#candidates button", "Copied");
    await popup.press("#query", "ControlOrMeta+v");
    await popup.waitFor("#matches", "1 match");
  });

  test("arrow keys move the picker, Enter picks and Escape cancels", async () => {
    await pickFromPopup();
    for (const key of ["Down", "Down", "Right", "Down", "Up", "Left", "Down", "Right"]) {
      await browser.page.press("body", `Arrow${key}`);
    }
    await browser.page.press("body", "Enter");
    await bestIn(await afterPicking()).toBe('a[href="/help"]');

    await pickFromPopup();
    await browser.page.press("body", "ArrowDown");
    await browser.page.press("body", "Escape");
    await expect.poll(overlays).toEqual([]);
    await bestIn(await browser.openPopup()).toBe('a[href="/help"]');
    expect(await browser.page.evaluate(() => heard)).toEqual([]);
  });

  test("a disabled button in a modal dialog can be picked", async () => {
    await browser.goto(`${site.url}/modal`);
    await pickFromPopup();
    await browser.page.click(OVERLAY);
    await bestIn(await afterPicking()).toBe("#ok");
  });

  test("the popup records under a badge, and picking is no step", async () => {
    expect(await badge()).toBe("");
    const popup = await browser.openPopup();
    await popup.click("#record");
    await popup.waitFor("[role=status]", "Recording, 1 step");
    await expect.poll(badge).toBe("REC");

    await pickFromPopup();
    await browser.page.click(OVERLAY);
    await presenceIn(await afterPicking()).toBe("server");
    await browser.page.click("a", "Cart");
    await browser.page.waitFor("h1", "Cart");
    await expect.poll(badge).toBe("REC");

    const { steps } = await stopRecording(browser);
    expect(steps.map((step) => step.target?.name ?? step.type)).toEqual(["visit", "Cart"]);
    await expect.poll(badge).toBe("");
  });

  test("the sidebar follows the selected node and writes lines for it", async () => {
    const sidebar = await browser.openSidebar();
    site.requests.length = 0;
    await select(sidebar, "document.querySelector('input')");
    await bestIn(sidebar).toBe('input[name="order[quantity]"]');
    expect((await sidebar.texts("#chain li")).join(" ")).toBe(
      "html body:nth-child(2) main:nth-child(2) form:nth-child(1) label:nth-child(1) input:nth-child(1)",
    );
    await sidebar.waitFor("#lines code", '|> fill_in("Quantity", with: "text")');
    await presenceIn(sidebar).toBe("server");

    await sidebar.click("#chain button", "form");
    await sidebar.waitFor("#lines code", '|> assert_has("#order"');
    await select(sidebar, "chat");
    await sidebar.waitFor("#presence", "exists only in the browser");
    await select(sidebar, "widget.shadowRoot.querySelector('b')");
    await sidebar.waitFor("#candidates code", ":host > p:nth-child(1) > b:nth-child(1)");
    await select(sidebar, "frames[0].inner");
    await bestIn(sidebar).toBe("#inner");
    await sidebar.fill("#query", "body");
    await sidebar.waitFor("#matches", "1 match in this frame");
    expect(site.requests).toEqual([]);
  });

  test("a page that was not cached is compared with the server only on request", async () => {
    await browser.goto(`${site.url}/uncached`);
    const sidebar = await browser.openSidebar();
    await select(sidebar, "chat");
    await bestIn(sidebar).toBe("#chat");
    await presenceIn(sidebar).toBe("unknown");
    await sidebar.click("#compare");
    await presenceIn(sidebar).toBe("browser");
  });

  test("the panel has the same inspector, with a query box", async () => {
    const panel = await browser.openPanel();
    await panel.click("#inspect");
    await panel.fill("#query", "nav a");
    await panel.waitFor("#matches", "2 matches");
    expect(await overlays()).toHaveLength(1);
    await panel.fill("#query", "nav >");
    await panel.waitFor(
      "[role=alert]",
      "Not a valid CSS selector: it needs something on both sides",
    );
    expect(await overlays()).toHaveLength(0);

    await panel.fill("#query", "");
    await panel.click("#pick");
    await panel.waitFor("#pick[aria-pressed=true]");
    for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "Enter"])
      await panel.press("#pick", key);
    await panel.waitFor("#lines code", '|> click_link("Cart")');

    // In a narrow panel the open drawer covers the rest.
    await panel.click("#inspect");
    await panel.click("#settings");
    await panel.fill("#testIdAttribute", "hook");
    await panel.click("#inspect");
    await bestIn(panel).toBe('[hook="cart"]');
    await panel.waitFor("#lines code", "[hook=");
  });
});
