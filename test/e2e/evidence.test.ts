import { expect, onTestFinished, test } from "vitest";
import { exportRecording, targets } from "../../src/export/index.ts";
import { startApp } from "../app/server.ts";
import { inChromeOrAll } from "../support/browser/each.ts";
import { dumpStorage, record, startRecording, stopRecording } from "../support/browser/recorder.ts";
import { servePages } from "../support/pages.ts";
import { gesturesOf, nodeOf } from "../support/steps.ts";

async function forThisTest(starting) {
  const server = await starting;
  onTestFinished(server.close);
  return server;
}

inChromeOrAll((browser) => {
  test("the response to a POST is kept, without a second request", async () => {
    const app = await forThisTest(startApp());
    const { steps, pages } = await record(browser, `${app.url}/products/new`, async (page) => {
      await page.click("button", "Save Product");
      await page.waitFor(".text-error");
      await page.fill("#product_name", "Lamp");
    });

    const { after } = steps[1].effect;
    expect(after).toEqual({ url: `${app.url}/products`, page: expect.any(String) });
    // The browser's DOM would spell the apostrophe out.
    expect(pages[after.page]).toContain("can&#39;t be blank");
    expect(steps[2].before).toEqual(after);
    // One load before Record, and the fresh one.
    expect(app.requests.map(({ method }) => method)).toEqual(["GET", "GET", "POST"]);
  });

  test.for([
    { charset: "windows-1252", by: "header", text: "café€", hex: "636166e980" },
    { charset: "shift_jis", by: "meta", text: "日本", hex: "93fa967b" },
  ])("a page and its form in $charset, named by $by", async ({ charset, by, text, hex }) => {
    const bytes = Buffer.from(hex, "hex").toString("latin1");
    const html = `${by === "meta" ? `<meta charset="${charset}">` : ""}
      <form method="post" action="/done"><input name="word" value="${bytes}"><button>${bytes}</button></form>`;
    const site = await forThisTest(
      servePages({
        "/": (_, response) => {
          const type = by === "header" ? `text/html; charset=${charset}` : "text/html";
          response.setHeader("content-type", type).end(Buffer.from(html, "latin1"));
        },
        "/done": "<h1>Done</h1>",
      }),
    );
    const { steps, pages } = await record(browser, site.url, async (page) => {
      await page.click("button");
      await page.waitFor("h1");
    });

    expect(steps[1].before.fromDom).toBeUndefined();
    expect(pages[steps[1].before.page]).toContain(`<button>${text}</button>`);
    expect(steps[1].effect.requests[0].params).toEqual([["word", text]]);
  });

  test("the node is found in the server's HTML after scripts changed the DOM", async () => {
    const html = `<!DOCTYPE html>
      <ul><li>Ann <a href="/ann">Edit</a></li><li>Bob <a href="/bob">Edit</a></li></ul>
      <script>
        const list = document.querySelector("ul");
        list.prepend(list.lastElementChild);
        list.insertAdjacentHTML("afterbegin", "<li>Eve <a href='/eve'>Edit</a></li>");
        const wrapper = document.createElement("section");
        list.replaceWith(wrapper);
        wrapper.innerHTML = "<button>Made by the script</button>";
        wrapper.append(list);
      </script>`;
    const site = await forThisTest(servePages({ "/": html, "/bob": "<h1>Bob</h1>" }));
    const recording = await record(browser, site.url, async (page) => {
      await page.click("button");
      await page.click("a[href='/bob']");
      await page.waitFor("h1");
    });

    const [, made, moved] = recording.steps;
    expect(recording.pages[moved.before.page]).toBe(html);
    expect(nodeOf(recording, made)).toBeUndefined();
    expect(nodeOf(recording, moved).attribs.href).toBe("/bob");
  });

  test("no step is lost while devtools are closed and the background stops", async () => {
    const app = await forThisTest(startApp());
    const { page } = browser;
    await startRecording(browser, `${app.url}/products`);
    await browser.closeDevtools();
    await browser.inBackground(() => Reflect.set(globalThis, "neverStopped", true));

    await browser.stopBackground();
    await page.click("a", "New Product");
    await page.fill("#product_name", "Lamp");
    await browser.stopBackground();
    await page.click("label", "In stock");
    await browser.stopBackground();
    await page.click("button", "Save Product");
    await page.waitFor("#flash-info");

    const recording = await stopRecording(browser);
    expect(await browser.inBackground(() => "neverStopped" in globalThis)).toBe(false);
    expect(gesturesOf(recording)).toEqual([
      "Click “New Product”",
      "Fill in “Name” with “Lamp”",
      "Check “In stock”",
      "Click “Save Product”",
    ]);
    const { requests, after } = recording.steps.at(-1).effect;
    expect(requests).toMatchObject([{ method: "POST", status: 200 }]);
    expect(recording.pages[after.page]).toContain("Product created successfully.");
  });

  test("a password and the CSRF token reach neither storage nor any output", async () => {
    const app = await forThisTest(startApp());
    const { page } = browser;
    const panel = await startRecording(browser, `${app.url}/users/register`);
    const token = await page.evaluate(() => document.querySelector("[name=csrf-token]").content);
    await page.fill("#user_email", "ada@example.com");
    await page.fill("#user_password", "Zebra7 & marker/phrase");
    await panel.waitFor("#steps > li", "Password");
    const whileTyping = await dumpStorage(browser);
    await page.press("#user_password", "Enter");
    await page.waitFor("#flash-info");
    const whileRecording = await dumpStorage(browser);
    const recording = await stopRecording(browser);

    const everything = JSON.stringify([
      whileTyping,
      whileRecording,
      await dumpStorage(browser),
      await panel.text("body"),
      targets.map(({ name }) => exportRecording(recording, { target: name })),
    ]);
    expect(recording.steps[2]).toMatchObject({ secret: { name: "PASSWORD" } });
    expect(everything).toContain("ada@example.com");
    expect(
      everything.match(new RegExp(`.{0,60}(Zebra|marker.{1,3}phrase|${token})`, "g")),
    ).toBeNull();
  });
});
