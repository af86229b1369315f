import { expect, onTestFinished, test } from "vitest";
import { exportRecording } from "../../src/export/index.ts";
import { fragmentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { textContent } from "../../src/html/text.ts";
import { heex, Stream } from "../app/live/template.ts";
import { oneView } from "../session/live/one-view.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { dumpStorage, record } from "../support/browser/recorder.ts";
import { servePages } from "../support/pages.ts";

const REMOUNTED = ".phx-connected ul:not(:has(li)) + button";

/** A stream's rows are sent once, so only all the frames together give the page. */
function growingList() {
  const row = (id, { text }) => heex`<li id="${id}">${text}</li>`;
  const render = ({ list }) =>
    heex`<ul id="list" phx-update="stream">${list.rows(row)}</ul>
      <button phx-click="add">Add</button><button phx-click="crash">Crash</button>`;
  const events = {
    add(socket) {
      const id = socket.assigns.count + 1;
      socket.assigns.list.insert({ id, text: `Row ${id}` }, -1);
      socket.assign({ count: id });
    },
    crash() {
      throw new Error("on purpose");
    },
  };
  const mount = (socket) => socket.assign({ list: new Stream("list"), count: 0 });
  return oneView(render, { events, mount });
}

function rowsIn({ pages }, { view }) {
  return queryAll(fragmentTree(pages[view]), "li").map(textContent).join();
}

inChromeOrAll((browser) => {
  test("views outlast a stopped background, and a crash or a reconnection makes its step warn", async () => {
    const { url } = await growingList();
    const recording = await record(browser, url, async (page) => {
      await page.waitFor(".phx-connected button");
      for (const row of [1, 2, 3]) {
        if (row > 1) await browser.stopBackground();
        await page.click("button", "Add");
        await page.waitFor("li", `Row ${row}`);
      }
      await page.click("button", "Crash");
      await page.waitFor(REMOUNTED);
      await page.click("button", "Add");
      await page.waitFor("li", "Row 1");
      await page.evaluate(() => window.liveSocket.socket.conn.close(4000));
      await page.waitFor(REMOUNTED);
    });

    const clicks = recording.steps.slice(1);
    expect(clicks.map(({ before }) => rowsIn(recording, before))).toEqual([
      "",
      "Row 1",
      "Row 1,Row 2",
      "Row 1,Row 2,Row 3",
      "",
    ]);
    expect(JSON.stringify(recording.steps)).not.toContain("fromDom");
    const interruptions = clicks.map(({ effect }) => effect.interrupted);
    expect(interruptions.slice(3)).toEqual(["crash", "reconnect"]);
    expect(interruptions.slice(0, 3).join()).not.toMatch(/crash|reconnect/);
    const [crash, reconnect] = exportRecording(recording).steps.slice(4);
    expect([crash.state, reconnect.state]).toEqual(["warning", "warning"]);
    expect(crash.reason).toContain("crashed");
  });

  test("a restarted background still masks a password that the page echoes", async () => {
    const password = "Quokka7 & Wombat/9";
    const render = ({ typed = "", shown = "" }) =>
      heex`<form id="form" phx-change="keep"><input name="key" type="password"></form>
        <b>${typed.length}</b><p>You typed ${shown}.</p><button phx-click="show">Show</button>`;
    const events = {
      keep: (socket, { key }) => socket.assign({ typed: key }),
      show: (socket) => socket.assign({ shown: socket.assigns.typed }),
    };
    const { url } = await oneView(render, { events });
    const recording = await record(browser, url, async (page) => {
      await page.waitFor(".phx-connected input");
      await page.fill("input", password);
      await page.waitFor("b", `${password.length}`);
      const stored = async () => JSON.stringify(await dumpStorage(browser));
      await expect.poll(stored).toContain(`<b>${password.length}</b>`);
      await browser.stopBackground();
      await page.click("button", "Show");
      await page.waitFor("p", password);
    });

    const { view } = recording.steps.at(-1).effect.after;
    expect(recording.pages[view]).toContain("You typed __SECRET_1__.");
    expect(JSON.stringify(await dumpStorage(browser))).not.toMatch(/Quok|Womb/);
  });

  test("a field that the settings name is masked before the background has answered", async () => {
    const site = await servePages({
      "/": '<a href="/bank">Bank</a>',
      "/bank": "<label>Your IBAN <input name=account></label>",
    });
    onTestFinished(site.close);
    await browser.inBackground(() =>
      chrome.storage.local.set({ settings: { secretFields: "iban" } }),
    );
    const { steps } = await record(browser, site.url, async (page) => {
      await browser.inBackground(() => {
        self.written = [];
        chrome.storage.onChanged.addListener((changes) => self.written.push(changes));
        // The background does one thing at a time, so a digest that hangs holds up all answers.
        const digest = crypto.subtle.digest.bind(crypto.subtle);
        const released = new Promise((resolve) => Object.assign(self, { release: resolve }));
        crypto.subtle.digest = (...args) => released.then(() => digest(...args));
      });
      await page.click("a");
      await page.fill("input", "DE44marker");
      await browser.inBackground(() => self.release());
    });

    expect(steps.at(-1).secret.name).toBe("YOUR_IBAN");
    expect(JSON.stringify(await browser.inBackground(() => self.written))).not.toContain("DE44");
  });
});
