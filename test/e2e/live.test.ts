import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, expect, test } from "vitest";
import { exportRecording } from "../../src/export/index.ts";
import { fragmentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { textContent } from "../../src/html/text.ts";
import { describeStep } from "../../src/recording/describe.ts";
import { elementAt } from "../../src/recording/pages/address.ts";
import { startApp } from "../app/server.ts";
import { SEEDED_USER } from "../app/store.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { record } from "../support/browser/recorder.ts";
import { until } from "../support/until.ts";

const FILE = fileURLToPath(new URL("../app/assets/logo.svg", import.meta.url));

let app: Awaited<ReturnType<typeof startApp>>;

beforeEach(async () => {
  app = await startApp();
});

afterEach(() => app.close());

/** Each step after the first visit, with all that it caused. Repeated changes count as one. */
function story({ steps }) {
  const path = (url) => url.slice(app.url.length);
  return steps.slice(1).map((step) => {
    const { events, requests } = step.effect;
    const caused = new Set([
      ...events.map(({ kind, type, event, by, url }) =>
        kind === "event" ? `${type} ${event}` : `${by} ${kind} ${path(url)}`,
      ),
      ...requests.map(({ kind, method, url }) => `${kind} ${method} ${path(url)}`),
    ]);
    return `${describeStep(step)}: ${[...caused].join(", ") || "nothing"}`;
  });
}

function textsIn({ pages }, { view }, selector) {
  return queryAll(fragmentTree(pages[view]), selector).map((one) => textContent(one).trim());
}

function viewNodeOf({ pages }, { before, target }) {
  return elementAt(fragmentTree(pages[before.view]), target.viewNode);
}

/** For both targets that speak LiveView: each step's state, reason and lines of code. */
function exported(recording) {
  return ["phoenix-test", "live-view-test"].map((target) => {
    const { code, steps } = exportRecording(recording, { target });
    return steps.map(({ lines: [first, last] = [1, 0], ...result }) => ({
      ...result,
      code: code
        .split("\n")
        .slice(first - 1, last)
        .join("\n"),
    }));
  });
}

/** The steps that are not proven, by their index. */
function exceptions(steps) {
  return steps.flatMap(({ state }, index) => (state === "proven" ? [] : `${index} ${state}`));
}

inChromeOrAll((browser) => {
  async function recordLive(path, act) {
    const recording = await record(browser, app.url + path, async (page) => {
      await page.waitFor(".phx-connected main");
      await act(page);
    });
    expect(JSON.stringify(recording.steps)).not.toContain("fromDom");
    expect(JSON.stringify(recording)).not.toContain("SFMyNTY");
    return recording;
  }

  test("a debounced form, live navigation and a stream", async () => {
    const recording = await recordLive("/live/orders", async (page) => {
      await page.click("a", "New Order");
      await page.fill("#order_customer", "Dale Farm");
      await page.fill("#order_notes", "Ring");
      await page.select("#order_delivery", "Courier");
      await page.click("#order_gift");
      await page.click("button", "Save Order");
      await page.waitFor("#flash-info");
      await page.fill("#q", "dale");
      await until("the search", async () => (await page.texts("#orders tr")).length === 1);
      await browser.answerDialog(true, () => page.click("#orders-4 a", "Delete"));
      await until("the delete", async () => (await page.texts("#orders tr")).length === 0);
    });

    expect(story(recording)).toEqual([
      "Click “New Order”: client navigate /live/orders/new",
      "Fill in “Customer” with “Dale Farm”: change validate",
      "Fill in “Notes” with “Ring”: change validate",
      "Select “Courier” in “Delivery”: change validate",
      "Check “Gift wrap”: change validate",
      "Click “Save Order”: submit save, server navigate /live/orders",
      "Fill in “Search” with “dale”: change search",
      "Click “Delete”: click delete",
    ]);
    const [, , customer, notes, delivery, gift, save, search, remove] = recording.steps;
    // A debounced change leaves on blur, when the next gesture has already begun.
    const fields = [customer, notes, delivery, gift].map(({ effect }) => [
      ...new Set(effect.events.map(({ field }) => field)),
    ]);
    expect(fields.join(" ")).toBe("order[customer] order[notes] order[delivery] order[gift]");
    const rows = ({ effect }) => textsIn(recording, effect.after, "#orders td:first-child");
    expect(rows(save)).toEqual(["Alder Cafe", "Brook Hotel", "Cedar School", "Dale Farm"]);
    expect([rows(search), rows(remove)]).toEqual([["Dale Farm"], []]);
    expect(remove.effect.dialogs).toMatchObject([{ type: "confirm", accepted: true }]);
    expect(exported(recording).map(exceptions)).toEqual([[], []]);
  });

  test("Back has its own view, and leaves the one that the link led to", async () => {
    const recording = await recordLive("/live/orders", async (page) => {
      await page.click("a", "New Order");
      await page.waitFor("#order_customer");
      await browser.back();
      await page.waitFor("#orders");
    });

    const hasForm = ({ effect }) => textsIn(recording, effect.after, "#order_customer").length > 0;
    expect(recording.steps.map((step) => [step.type, hasForm(step)])).toEqual([
      ["visit", false],
      ["click", true],
      ["visit", false],
    ]);
    expect(recording.steps[1].effect.events).toHaveLength(1);
  });

  test("plain elements, keys, a menu, a portal, components and patches", async () => {
    const recording = await recordLive("/live/desk", async (page) => {
      await page.click("li", "Dust");
      await page.waitFor("#chores li:first-child", "Dust");
      await page.fill("#new-chore", "Mop");
      await page.press("#new-chore", "Enter");
      await page.waitFor("li", "Mop");
      await page.click("button", "Change status");
      await page.click("button", "At lunch");
      await page.waitFor("#status", "At lunch");
      await page.click("button", "Lock up");
      await page.click("button", "Turn the key");
      await page.waitFor("#status", "Locked");
      await page.click("#children button");
      await page.waitFor("#children", "1");
      await page.click("#calls button");
      await page.waitFor("#calls span", "1");
      await page.click("a", "Evening");
      await page.waitFor("h2", "evening");
      await page.click("button", "Stay late");
      await page.waitFor("h2", "night");
      await page.click("button", "Go home");
      await page.waitFor("#flash-info");
    });

    expect(story(recording)).toEqual([
      "Click “Dust”: click first",
      "Fill in “New chore” with “Mop”: nothing",
      "Press Enter on “New chore”: keydown chore",
      "Click “Change status”: nothing",
      "Click “At lunch”: click status",
      "Click “Lock up”: click ask",
      "Click “Turn the key”: click status",
      "Click “Add one”: click add",
      "Click “Note a call”: click add",
      "Click “Evening”: client patch /live/desk?shift=evening",
      "Click “Stay late”: click night, server patch /live/desk?shift=night",
      "Click “Go home”: click leave, server redirect /products, document GET /products",
    ]);
    const [item, , inPortal, component, nested, , night] = recording.steps.slice(5);
    expect(viewNodeOf(recording, item).parent.attribs.style).toBe("display: none");
    expect(viewNodeOf(recording, inPortal).attribs["phx-value-to"]).toBe("Locked");
    expect(viewNodeOf(recording, component).parent.attribs.id).toBe("children");
    expect(component.effect.events).toMatchObject([{ component: 2 }]);
    expect(nested.effect.events).toMatchObject([{ view: "calls" }]);
    expect(night.effect.after.url).toBe(`${app.url}/live/desk?shift=night`);
    for (const steps of exported(recording)) {
      expect(exceptions(steps)).toEqual(["4 skipped"]);
      expect(steps[9].code).toContain('"calls"');
    }
  });

  test("late content, a spinner, an upload and a hook that posts", async () => {
    const recording = await recordLive("/live/reports", async (page) => {
      await page.waitFor("#visitors", "128");
      await page.upload("[type=file]", FILE);
      await page.waitFor('[data-phx-active-refs="0"]');
      await page.click("button", "Import");
      await page.waitFor("#imported");
      await page.click("#use-dollars");
      await page.waitFor("#use-dollars[data-saved]");
      await page.click("button", "Build report");
      await page.click("button", "Archive");
      await page.waitFor("#flash-info");
    });

    expect(story(recording)).toEqual([
      "Upload “logo.svg” to “Price list”: change validate",
      "Click “Import”: submit import",
      "Click “Use dollars”: fetch POST /live/currency",
      "Click “Build report”: click build",
      "Click “Archive”: click archive, server navigate /live/orders",
    ]);
    const [visit, , send, hook, build] = recording.steps;
    expect(textsIn(recording, visit.effect.late.first, "#visitors")).toEqual([
      "Counting visitors…",
    ]);
    expect(textsIn(recording, visit.effect.after, "#visitors")).toEqual(["128 visitors today"]);
    expect(textsIn(recording, send.effect.after, "#imported")[0]).toContain("logo.svg");
    expect(hook.effect.requests).toMatchObject([{ params: [["currency", "USD"]], status: 200 }]);
    expect(textsIn(recording, build.effect.late.first, "#total")).toEqual([]);
    expect(textsIn(recording, build.effect.after, "#total span")).toEqual(["Sold for 940 EUR"]);
    for (const steps of exported(recording)) {
      expect(exceptions(steps)).toEqual([]);
      // The number comes from the developer's data.
      expect(steps[0].code).not.toContain("128");
      expect(steps[3].code).toMatch(/"\/live\/currency".*"USD"/s);
      expect(steps[4].code).toMatch(/timeout|eventually/);
    }
  });

  test("phx-trigger-action is one submit, and keeps the password out", async () => {
    const recording = await recordLive("/live/orders", async (page) => {
      await page.click("a", "Account");
      await page.waitFor(".phx-connected #login-form");
      await page.fill("#user_email", SEEDED_USER.email);
      await page.fill("#user_password", SEEDED_USER.password);
      await page.click("button", "Log in once");
      await page.waitFor(".phx-connected #flash-info");
    });

    expect(story(recording)).toEqual([
      "Click “Account”: client navigate /live/account, server redirect /live/log-in, document GET /live/log-in",
      "Fill in “Email” with “owner@example.com”: nothing",
      "Fill in “Password” with “••••••”: nothing",
      "Click “Log in once”: submit log_in, document POST /users/log-in",
    ]);
    expect(textsIn(recording, recording.steps.at(-1).effect.after, "h1")).toEqual(["Your Account"]);
    expect(JSON.stringify(recording)).not.toMatch(/lamps.{1,3}and/);
    for (const steps of exported(recording)) {
      // The guard's redirect is followed, and not replaced by a visit.
      expect(steps[1].code).not.toMatch(/(visit\(|get\(conn, )"\/live\/log-in"/);
      // The flow did not create its account.
      expect(exceptions(steps)).toEqual(["4 warning"]);
      expect(steps[4].reason).toContain(SEEDED_USER.email);
    }
  });
});
