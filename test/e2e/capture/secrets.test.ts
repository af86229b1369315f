import { expect, onTestFinished, test } from "vitest";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { html } from "../../app/html.ts";
import { heex } from "../../app/live/template.ts";
import { oneView } from "../../session/live/one-view.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { record } from "../../support/browser/recorder.ts";
import { servePages } from "../../support/pages.ts";
import { gesturesOf } from "../../support/steps.ts";

const PASSWORD = "Quokka7 & Wombat/9";

inChromeOrAll((browser) => {
  /** Records, and gives all that storage ever held meanwhile, with every output. */
  async function everythingAbout(url, act, trace = "__SECRET_1__") {
    await browser.inBackground(() => {
      self.written = [];
      chrome.storage.onChanged.addListener((changes) => self.written.push(JSON.stringify(changes)));
    });
    const recording = await record(browser, url, act);
    const written = await browser.inBackground(() => self.written);
    expect(written.join()).toContain(trace);
    const outputs = targets.map(({ name }) => exportRecording(recording, { target: name }));
    const panel = await (await browser.openPanel()).text("body");
    const everything = written.join() + JSON.stringify([recording, outputs, panel]);
    return { recording, everything, leaks: everything.match(/.{0,80}(Quok|Womb).{0,20}/g) };
  }

  test("a password stays masked when the page reveals it, puts it in a URL and echoes it", async () => {
    const site = await servePages({
      "/": `<form action="/echo"><label>Key <input name="k" type="password"></label><button id="go">Go</button></form>
        <button id="show">Show</button>
        <script>
          show.onclick = () => {
            const old = document.querySelector("input");
            old.replaceWith(Object.assign(document.createElement("input"), { name: "k", value: old.value }));
          };
        </script>`,
      "/echo": ({ url }) => {
        const typed = new URL(url, "http://localhost").searchParams.get("k");
        return `${html`<h1>Echo</h1><p>You sent ${typed} <a href="/done?${new URLSearchParams({ was: typed })}">Use ${typed}</a></p>`}`;
      },
      "/done": "<h1>Done</h1>",
    });
    onTestFinished(site.close);

    const { recording, leaks } = await everythingAbout(site.url, async (page) => {
      await page.fill("input", PASSWORD.slice(0, 3));
      await page.click("#show");
      await page.fill("input", PASSWORD);
      await page.click("#go");
      await page.click("a");
      await page.waitFor("h1", "Done");
    });
    expect(gesturesOf(recording).at(-1)).toBe("Click “Use ••••••”");
    expect(leaks).toBeNull();
  });

  test("and when a live page is sent each key, and renders it back half typed", async () => {
    const render = ({ typed = "" }) =>
      heex`<label>Key <input id="k" type="password" phx-keydown="down" phx-keyup="up"></label>
        <p id="echo" title="${typed}">So far: ${typed}</p><button phx-click="done">Done</button>`;
    const events = { up: (socket, { value }) => socket.assign({ typed: value }) };
    const { url } = await oneView(render, { events });

    const { everything, leaks } = await everythingAbout(url, async (page) => {
      await page.waitFor(".phx-connected #k");
      await page.type("#k", PASSWORD.slice(0, 5));
      await page.waitFor("#echo", PASSWORD.slice(0, 5));
      await page.type("#k", PASSWORD.slice(5));
      await page.waitFor("#echo", PASSWORD);
      await page.click("button", "Done");
    });
    expect(everything).toContain("So far: __SECRET_1__");
    expect(leaks).toBeNull();
    expect(new Set(everything.match(/"key":"."/g))).toEqual(new Set(['"key":"•"']));
  });

  test("and when it is typed in a closed shadow root, on a page that reacts to each key", async () => {
    const site = await servePages({
      "/": `<x-key id="host"></x-key><p id="count"></p><script>
        host.attachShadow({ mode: "closed", delegatesFocus: true }).innerHTML = "<input type=password>";
        onkeydown = () => count.append("*");
      </script>`,
    });
    onTestFinished(site.close);

    const typeIt = async (page) => {
      await page.click("x-key");
      await page.type("x-key", PASSWORD);
    };
    const { everything, leaks } = await everythingAbout(site.url, typeIt, "closedRoot");
    expect(leaks).toBeNull();
    expect(everything.match(/"key":"[^•]"/g)).toBeNull();
  });
});
