import { expect, onTestFinished, test } from "vitest";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { Player } from "../../../src/session/replay/player.ts";
import { html } from "../../app/html.ts";
import { heex } from "../../app/live/template.ts";
import { oneView } from "../../session/live/one-view.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { commandsFor, record } from "../../support/browser/recorder.ts";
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

  test("a password that Show interrupts is one secret, until it is submitted", async () => {
    const field = (name) => `<input type="password" name="${name}" aria-label="${name}">
      <button type="button" id="${name}" onclick="toggle(this)">Show</button>`;
    const site = await servePages({
      "/": `<form onsubmit="return false">${field("first")}${field("again")}<button id="go">Go</button></form>
        <script>
          function toggle(button) {
            const input = button.previousElementSibling;
            input.type = input.type === "text" ? "password" : "text";
            button.textContent = input.type === "text" ? "Hide" : "Show";
          }
        </script>`,
    });
    onTestFinished(site.close);

    const { recording, leaks } = await everythingAbout(site.url, async (page) => {
      for (const name of ["first", "again"]) {
        await page.fill(`[name=${name}]`, PASSWORD.slice(0, 5));
        await page.click(`#${name}`);
        await page.fill(`[name=${name}]`, PASSWORD);
      }
      await page.click("#go");
      await page.fill("[name=again]", `${PASSWORD}!`);
    });
    const values = recording.steps.flatMap(({ value }) => value ?? []);
    expect(values).toEqual([1, 1, 1, 1, 3].map((number) => `__SECRET_${number}__`));
    const untilGo = { ...recording, steps: recording.steps.slice(0, -1) };
    expect(new Player(untilGo, true).secrets.size).toBe(1);
    expect(leaks).toBeNull();
  });

  test("secrets are masked by label, by format and when entered during Pause, and ordinary data is not", async () => {
    const key = `sk-proj-${"Quokka7".repeat(6)}`;
    const site = await servePages({
      "/": `<form method="post" action="/echo">
        <label>Webhook secret <small>from the settings page</small> <input name="a"></label>
        <span id="b">Credit card</span><input name="b" aria-labelledby="b">
        <label>Secret Santa <input name="title"></label><label>Note <input name="note"></label>
        <script>document.forms[0].append(Object.assign(document.createElement("input"), { type: "password", name: "k" }))</script>
        <button>Go</button></form>`,
      "/echo": (_request, _response, body) => {
        const sent = JSON.stringify(Object.fromEntries(new URLSearchParams(String(body))));
        return `${html`<h1>Echo</h1><pre>${sent}</pre><script>window.csrfToken = "Wombat9Wombat9"</script>
          <p>shpat_${"ab12".repeat(8)}</p>
          <p>Your key <code>${key}2</code> <a href="/done?code=ABC#id_token=Wombat8Wombat8">Next</a></p>`}`;
      },
      "/done": "<h1>Done</h1>",
    });
    onTestFinished(site.close);

    const { recording, everything, leaks } = await everythingAbout(site.url, async (page) => {
      const send = await commandsFor(browser);
      await page.fill("[name=a]", "Quokka one");
      await page.fill("[name=b]", "Wombat two");
      await page.fill("[name=title]", "Office party");
      await send("pause");
      await page.fill("[name=k]", 'Quokka"three');
      await page.fill("[name=note]", key);
      await send("record");
      await page.click("button");
      await page.click("a");
      await page.waitFor("h1", "Done");
    });
    expect(leaks).toBeNull();
    expect(everything).not.toContain("shpat_");
    expect(gesturesOf(recording)).toContain("Fill in “Secret Santa” with “Office party”");
    expect(recording.steps.at(-1).effect.after.url).toContain("?code=ABC#id_token=__TOKEN__");
  });

  test("a password is masked when a live page is sent each key, and renders it back half typed", async () => {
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
