import { startApp } from "../test/app/server.ts";
import { createProduct } from "../test/app/tour.ts";
import { launch } from "../test/support/browser/launch.ts";
import { startRecording, stopRecording } from "../test/support/browser/recorder.ts";
import { checkTarget, median, printTable } from "./report.ts";

const STEPS = 500;
const EDITS = 9;
/** People take a delay under this for an instant answer. */
const VISIBLE_PAUSE_MS = 100;

const app = await startApp();
const browser = await launch("chrome");
try {
  const panel = await startRecording(browser, `${app.url}/products`);
  await createProduct(browser.page);
  await browser.page.waitFor("#flash-info");
  const tour = await stopRecording(browser);

  const rows = [];
  for (const size of [STEPS / 10, STEPS]) {
    await panel.click("#library");
    await panel.waitFor("#open-file");
    await panel.evaluate(openFile, JSON.stringify(repeated(tour, size)));
    await panel.waitFor("h1", `${size} steps`);
    await panel.click("#steps > li > button", "Brass Lamp 0");
    const row = { steps: size };
    for (const field of ["comment", "value"]) {
      const times = [];
      for (let edit = 0; edit < EDITS; edit++) {
        times.push(
          await panel.evaluate(timeEdit, `#${field}`, `Edit ${field} ${"x".repeat(edit)}z`),
        );
      }
      row[`${field}, ms`] = Math.round(median(times));
    }
    rows.push(row);
  }
  printTable(rows);
  const { steps: _, ...times } = rows[1];
  checkTarget(
    Math.max(...Object.values<number>(times)) < VISIBLE_PAUSE_MS,
    `an edit in ${STEPS} steps shows in the code within ${VISIBLE_PAUSE_MS} ms`,
  );
} finally {
  await browser.close();
  await app.close();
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

/** From a keystroke's event until the code has the text and is laid out. */
async function timeEdit(field, text) {
  await new Promise((resolve) => setTimeout(resolve, 300));
  const code = document.querySelector("#code");
  const start = performance.now();
  Object.assign(document.querySelector(field), { value: text }).dispatchEvent(new Event("input"));
  while (!code.textContent.includes(text)) await new Promise((resolve) => setTimeout(resolve));
  code.getBoundingClientRect();
  return performance.now() - start;
}
