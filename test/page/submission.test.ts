import fc from "fast-check";
import { chromium } from "playwright";
import { expect, onTestFinished, test } from "vitest";
import { queryAll } from "../../src/html/query.ts";
import { isDisabled } from "../../src/page/controls.ts";
import { clickRequest } from "../../src/page/request.ts";
import { LEAN_CHROMIUM } from "../../src/session/browser/chromium-flags.ts";
import { findChromium } from "../../src/session/browser/find-browser.ts";
import { htmlResponse, pageOf, toHttpRequest } from "../../src/session/messages.ts";
import { site } from "../session/drivers.ts";
import { formPage } from "./generated-forms.ts";

const RUNS = Number(process.env.FORM_RUNS ?? 100);

/** The bytes on the wire, but for the random boundary. */
function onWire(method: string, path: string, type = "", body: Uint8Array = new Uint8Array()) {
  const boundary = /boundary=(.*)/.exec(type)?.[1] ?? "none";
  const plain = (text: string) => text.replaceAll(boundary, "BOUNDARY");
  return { method, path, type: plain(type), body: plain(Buffer.from(body).toString("latin1")) };
}

function ours(url: string, { html, charset }) {
  const page = pageOf({
    ...htmlResponse(url, html),
    headers: { "content-type": `text/html; charset=${charset}` },
  });
  for (const field of queryAll(page.tree, "[data-type]"))
    page.fields.enter(field, { value: field.attribs["data-type"] });
  for (const radio of queryAll(page.tree, "[data-click]"))
    if (!isDisabled(radio)) page.fields.enter(radio, { checked: true });
  const request = toHttpRequest(clickRequest(page, queryAll(page.tree, "#go")[0]));
  const path = request.url.slice(new URL(url).origin.length).replace(/#.*/, "");
  return onWire(request.method, path, request.headers["content-type"], request.body);
}

const SUBMIT = `<script>
  for (const field of document.querySelectorAll("[data-type]")) field.value = field.dataset.type;
  for (const radio of document.querySelectorAll("[data-click]")) radio.click();
  document.getElementById("go").click();
</script>`;

test("generated forms submit as Chromium submits them", { timeout: 600_000 }, async () => {
  let current: { html: string; charset: string };
  let received: (request: unknown) => void;
  const { url } = await site({
    "/": "<iframe></iframe>",
    "/form": (_request, response) => {
      response.setHeader("content-type", `text/html; charset=${current.charset}`);
      return current.html + SUBMIT;
    },
    "/sent": ({ method, url, headers }, response, body) => {
      response.writeHead(204).end();
      received(onWire(method, url, headers["content-type"], body));
    },
  });
  const browser = await chromium.launch({ executablePath: findChromium(), args: [LEAN_CHROMIUM] });
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  await tab.goto(url);

  const property = fc.asyncProperty(formPage, async (page) => {
    current = page;
    const sent = new Promise((resolve) => {
      received = resolve;
    });
    await tab.evaluate(
      'void document.querySelector("iframe").contentWindow.location.replace("/form")',
    );
    expect(ours(`${url}/form`, page)).toEqual(await sent);
  });
  await fc.assert(property, { seed: 5, numRuns: RUNS });
});
