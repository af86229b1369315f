import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser, type RecordingBrowser } from "../../src/cli/record/browser.ts";
import { TabRecorder } from "../../src/cli/record/tab-recorder.ts";
import { documentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { addressOf } from "../../src/recording/pages/address.ts";
import { servePages } from "../support/pages.ts";
import { gesturesOf } from "../support/steps.ts";
import { until } from "../support/until.ts";
import { runExports } from "./capture/run-exports.ts";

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

test("files that are dropped are an upload, to the input where there is one", async () => {
  const html = `<p id=zone ondragover="return false" ondrop="send(event.dataTransfer); return false">Zone</p>
    <script>const send = ({ files }) => fetch("/next?" + files[0].name, { method: "POST" })</script>
    <form phx-drop-target=photo ondragover="return false" ondrop="return false"><p id=live>Live</p>
    <input type=file id=photo aria-label=Photo hidden></form><input type=file id=plain aria-label=Plain>`;
  const recording = await record(html, async (page) => {
    const input = await page.context().newCDPSession(page);
    const data = { items: [], files: [import.meta.filename], dragOperationsMask: 1 };
    for (const id of ["#zone", "#live", "#plain"]) {
      const { x, y } = await page.locator(id).boundingBox();
      for (const type of ["dragEnter", "dragOver", "drop"])
        await input.send("Input.dispatchDragEvent", { type, x: x + 5, y: y + 5, data });
    }
    await page.waitForFunction("plain.files.length > 0");
  });
  expect(gesturesOf(recording)).toEqual(
    ["Zone", "Photo", "Plain"].map((name) => `Upload “scripted-pages.test.ts” to “${name}”`),
  );

  const site = await servePages({ "/": html, "/next": "" });
  onTestFinished(site.close);
  await runExports([recording], "playwright", site.url);
  expect(site.requests.map(({ url }) => url)).toEqual(["/", "/next?scripted-pages.test.ts"]);
});

test("the browser's autofill is a step for each field, and a card's number is a secret", async () => {
  const html = `<form><label>Holder <input name=a autocomplete=cc-name></label>
    <label>Card <input name=b autocomplete=cc-number></label>
    <label>Month <select name=c autocomplete=cc-exp-month><option>01<option>04</select></label>
    <label>Year <input name=d autocomplete=cc-exp-year></label></form>`;
  const number = "4444444444444448";
  const card = { number, name: "Ann Lee", expiryMonth: "04", expiryYear: "2040", cvc: "123" };
  const recording = await record(html, async (page) => {
    const session = await page.context().newCDPSession(page);
    const { root } = await session.send("DOM.getDocument");
    const found = await session.send("DOM.querySelector", { ...root, selector: "input" });
    const { node } = await session.send("DOM.describeNode", found);
    // The browser takes a moment to learn of the form.
    await until("autofill", async () => {
      await session.send("Autofill.trigger", { fieldId: node.backendNodeId, card });
      return page.inputValue("[name=d]");
    });
  });
  expect(gesturesOf(recording).toSorted()).toEqual([
    expect.stringContaining("Fill in “Card”"),
    "Fill in “Holder” with “Ann Lee”",
    "Fill in “Year” with “2040”",
    "Select “04” in “Month”",
  ]);
  expect(JSON.stringify(recording)).not.toContain(number);
});

test("awkward classes and attributes give selectors that find their element alone", async () => {
  const classes = Array.from({ length: 50 }, (_, n) => `has-${"x".repeat(n)}`).join(" ");
  const icon = (id) =>
    `<svg width=30 height=30><use xlink:href=#${id} cursor=pointer data-is=${id} /></svg>`;
  const html = `<html class="${classes}"><p class=other><a href=#>Go</a></p><p class=2col><a href=#>Go</a></p>
    <svg hidden><rect id=one width=30 height=30 /><rect id=two width=30 height=30 /></svg>${icon("one")}${icon("two")}`;
  const targets = ["p + p a", "[data-is=two]"];
  const { steps } = await record(html, async (page) => {
    for (const target of targets) await page.click(target);
  });
  const page = await browser.context.newPage();
  await page.setContent(`<!doctype html>${html}`);
  const addresses = (css) =>
    page
      .locator(`css=${css}`)
      .evaluateAll((all) => all.map((one) => [...document.all].indexOf(one)));
  expect(steps).toHaveLength(3);
  for (const [index, target] of targets.entries()) {
    for (const selector of steps[index + 1].target.selectors)
      expect(await addresses(selector), selector).toEqual(await addresses(target));
  }
  await page.close();
});

test("a link whose handler changes the address a moment later gives no visit", async () => {
  const html = `<a href=/next onclick="setTimeout(() => history.pushState(0, '', href), 200); return false">Next</a>`;
  const recording = await record(html, async (page) => {
    await page.click("a");
    await page.waitForURL("**/next");
  });
  expect(gesturesOf(recording)).toEqual(["Click “Next”"]);
  expect(recording.steps[1].effect.after.url).toMatch(/\/next$/);
});
