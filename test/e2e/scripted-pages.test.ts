import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser, type RecordingBrowser } from "../../src/cli/browser.ts";
import { TabRecorder } from "../../src/cli/tab-recorder.ts";
import { documentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { addressOf } from "../../src/recording/address.ts";
import { servePages } from "../support/pages.ts";

let browser: RecordingBrowser;
beforeAll(async () => {
  browser = await launchBrowser({ headless: true });
});
afterAll(() => browser.close());

async function record(html, act) {
  const site = await servePages({ "/": `<!doctype html>${html}`, "/next": "<h1>Next</h1>" });
  const page = await browser.context.newPage();
  try {
    const recorder = await TabRecorder.start(browser, { page });
    await page.goto(site.url);
    await act(page);
    return await recorder.stop();
  } finally {
    await page.close();
    await site.close();
  }
}

const rows = ["Kite", "Lamp", "Vase"].map((name) => `<tr><td>${name}<td><button>Buy</button>`);
const table = `<table>${rows.join("")}</table>`;

test.each([
  {
    change: "sorts the rows and adds a banner",
    html: table,
    script: `$("tbody").append(...[...$("tbody").rows].reverse()); document.body.prepend($("table").cloneNode())`,
    live: "tr:first-child button",
    server: "tr:last-child button",
  },
  {
    change: "removes an earlier twin",
    html: table,
    script: `$("tr").remove()`,
    live: "tr:first-child button",
    server: "tr:nth-child(2) button",
  },
  {
    change: "wraps the target and rewrites its id, class and text",
    html: `<button name=a>One</button><button name=b id=old class=x>Two</button>`,
    script: `const b = $("#old"); Object.assign(b, { id: "r7", className: "y", textContent: "One" });
      document.body.appendChild(document.createElement("div")).append(b)`,
    live: "#r7",
    server: "[name=b]",
  },
  {
    change: "fills an icon button",
    html: `<nav><button></button><button></button></nav>`,
    script: `for (const b of $("nav").children) b.innerHTML = "<i>★</i>"`,
    live: "button:last-child i",
    server: "button:last-child",
  },
  {
    change: "makes the target itself",
    html: `<nav><button>Save</button></nav>`,
    script: `$("nav").insertAdjacentHTML("beforeend", "<button id=made>Undo</button>")`,
    live: "#made",
  },
])("finds the server's node after a script $change", async ({ html, script, live, server }) => {
  const page = `${html}<script>const $ = (css) => document.querySelector(css); ${script}</script>`;
  const { steps, pages } = await record(page, (tab) => tab.click(live));
  const [expected] = server ? queryAll(documentTree(pages[steps[1].before.page]), server) : [];
  expect(steps[1].target.node).toBe(expected && addressOf(expected));
});

test("a field that a script cloned has no node", async () => {
  const html = `<form><input name="tags[]"></form>
    <script>document.forms[0].append(document.forms[0][0].cloneNode())</script>`;
  const { steps } = await record(html, async (page) => {
    await page.fill("input:first-child", "a");
    await page.fill("input:last-child", "b");
  });
  expect(steps.slice(1).map(({ target }) => target.node)).toEqual(["/1/2/1/1", undefined]);
});

test("a form whose fields shadow the DOM's properties is recorded", async () => {
  const names = ["parentElement", "attributes", "localName", "getAttribute", "matches"];
  const html = `<form action=/next>${names.map((name) => `<input name=${name}>`).join("")}<button>Go</button></form>`;
  const { steps } = await record(html, (page) => page.press("button", "Enter"));
  expect(steps[1].target).toMatchObject({ name: "Go", node: "/1/2/1/6" });
});

test("an input mask's rewrite is the value", async () => {
  const html = `<input oninput="value = value.toUpperCase()">`;
  const { steps } = await record(html, (page) => page.type("input", "abc", { delay: 20 }));
  expect(steps.slice(1)).toMatchObject([{ type: "fill", value: "ABC" }]);
});

test("input in a frame or a shadow root is a step, with no node", async () => {
  const html = `<iframe srcdoc="<input>"></iframe><p></p>
    <script>document.querySelector("p").attachShadow({ mode: "open" }).innerHTML = "<input>"</script>`;
  const { steps } = await record(html, async (page) => {
    await page.frameLocator("iframe").locator("input").fill("framed");
    await page.fill("p input", "shadowed");
  });
  expect(steps.slice(1).map(({ value, target }) => [value, target.frame, target.node])).toEqual([
    ["framed", "about:srcdoc", undefined],
    ["shadowed", undefined, undefined],
  ]);
});

test("a form with a file that is not on disk keeps its fields, masked", async () => {
  const html = `<form action=/next method=post enctype=multipart/form-data>
    <input type=hidden name=_csrf_token value=Jx8fDz0kFQ4mLWE7><input type=file name=photo>
    <input name=after value=café><button>Go</button></form>`;
  const { steps } = await record(html, async (page) => {
    const file = { name: "a.png", mimeType: "image/png", buffer: Buffer.from([0xff, 0]) };
    await page.setInputFiles("[type=file]", file);
    await page.click("button");
  });
  expect(Object.fromEntries(steps[2].effect.requests[0].params)).toEqual({
    _csrf_token: "__TOKEN__",
    photo: "a.png",
    after: "café",
  });
});
