import { startApp } from "../test/app/server.ts";
import { createProduct } from "../test/app/tour.ts";
import { launch } from "../test/support/browser/launch.ts";
import { startRecording, stopRecording } from "../test/support/browser/recorder.ts";
import { checkTarget, median, printTable } from "./report.ts";

const SIZES = [50, 500];
const FIELDS = ["comment", "value"];
const EDITS = 9;
/** People take a delay under this for an instant answer. */
const PAUSE_MS = 100;

const app = await startApp();
const browser = await launch("chrome");
try {
  let panel = await startRecording(browser, `${app.url}/products`);
  await createProduct(browser.page);
  await browser.page.waitFor("#flash-info");
  const tour = await stopRecording(browser);

  const edits = [];
  const openings = [];
  for (const size of SIZES) {
    await panel.click("#library");
    await panel.waitFor("#open-file");
    await panel.evaluate(openFile, JSON.stringify(repeated(tour, size)));
    await panel.waitFor("h1", `${size} steps`);
    await panel.click("#steps > li > button", "Brass Lamp 0");
    for (const field of FIELDS) {
      const edit = (turn) => panel.evaluate(timeEdit, `#${field}`, `${field} ${"x".repeat(turn)}z`);
      edits.push({ Steps: size, Edit: field, ...(await medians(EDITS, edit)) });
    }
    await panel.waitFor(".code-pane[aria-busy=false]");
    const edited = await panel.text("#code");
    await browser.closeDevtools();
    const start = performance.now();
    panel = await browser.openPanel();
    const own = Math.round(await panel.evaluate(timeOpening));
    const devtools = Math.round(performance.now() - start - own);
    const ratio = (own / devtools).toFixed(2);
    openings.push({ Steps: size, "Panel, ms": own, "Devtools, ms": devtools, "× devtools": ratio });
    if (edited !== (await panel.text("#code")))
      throw new Error("The code after the edits is stale.");
  }
  printTable(edits);
  printTable(openings);
  for (const field of FIELDS) {
    const [short, long] = edits.filter(({ Edit }) => Edit === field);
    const ratio = long["To the code, ms"] / short["To the code, ms"];
    checkTarget(
      ratio <= 2,
      `a ${field} edit in ${long.Steps} steps takes at most twice one in ${short.Steps}: ${ratio.toFixed(2)}`,
    );
  }
  checkTarget(
    edits.every((row) => Math.max(row["To the code, ms"], row["Longest stall, ms"]) < PAUSE_MS),
    `an edit in ${SIZES.at(-1)} steps shows in the code within ${PAUSE_MS} ms, and stalls no longer`,
  );
} finally {
  await browser.close();
  await app.close();
}

/** The median of each figure that `measure` gives. */
async function medians(turns, measure) {
  const results = [];
  for (let turn = 0; turn < turns; turn++) results.push(await measure(turn));
  const medianOf = (name) => Math.round(median(results.map((result) => result[name])));
  return Object.fromEntries(Object.keys(results[0]).map((name) => [name, medianOf(name)]));
}

/** The flow over and over, each time with its own product and its own pages. */
function repeated(tour, size) {
  const steps = [];
  const pages = {};
  for (let round = 0; steps.length < size; round++) {
    let text = JSON.stringify(tour).replaceAll("Brass Lamp", `Brass Lamp ${round}`);
    text = text.replaceAll("products/13", `products/${13 + round}`);
    for (const key of Object.keys(tour.pages)) text = text.replaceAll(key, `${key}-${round}`);
    const copy = JSON.parse(text);
    steps.push(...copy.steps);
    Object.assign(pages, copy.pages);
  }
  return { ...tour, steps: steps.slice(0, size), pages };
}

function openFile(text) {
  const { files, items } = new DataTransfer();
  items.add(new File([text], "long.json"));
  Object.assign(document.querySelector("#file"), { files }).dispatchEvent(new Event("change"));
}

/** From a keystroke's event until the code is laid out, and the longest stall until all of it is up to date. */
async function timeEdit(field, text) {
  const turn = () => new Promise((resolve) => setTimeout(resolve));
  const code = document.querySelector("#code");
  document.querySelector(field).focus();
  const start = performance.now();
  Object.assign(document.querySelector(field), { value: text }).dispatchEvent(new Event("input"));
  while (!code.textContent.includes(text)) await turn();
  code.getBoundingClientRect();
  const shown = performance.now();
  let stall = 0;
  for (let last = shown, end = shown + 150; last < end; last = performance.now()) {
    await turn();
    stall = Math.max(stall, performance.now() - last);
    if (code.closest("[aria-busy=true]")) end = performance.now() + 150;
  }
  return { "To the code, ms": shown - start, "Longest stall, ms": stall };
}

/** From the start of the panel's load until its code is laid out. */
async function timeOpening() {
  while (!document.querySelector("#code .line")) await new Promise((next) => setTimeout(next));
  document.body.getBoundingClientRect();
  return performance.now();
}
