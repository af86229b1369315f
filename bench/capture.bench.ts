// What recording adds to a gesture: the CPU time of the page's main thread, in a
// recorded tab and in another tab of the same browser, taken in turns.
import { execSync } from "node:child_process";
import type { Page } from "playwright";
import { launchBrowser } from "../src/cli/record/browser.ts";
import { TabRecorder } from "../src/cli/record/tab-recorder.ts";
import { heex } from "../test/app/live/template.ts";
import { startApp } from "../test/app/server.ts";
import { servePages } from "../test/support/pages.ts";
import { checkTarget, median, printTable } from "./report.ts";

const FRAME_MS = 1000 / 60;
/** On the large live page, the client's own time varies by several frames. */
const ROUNDS = 61;
const WARM_UP_ROUNDS = 2;
const BURST_KEYS = 30;

const FORM = '<form id="find" phx-change="find"><label>Find <input name="q"></label></form>';
const row = (n: number) =>
  `<tr id="order-${n}" class="row hover:bg-base-200"><td><a href="/orders/${n}">Order ${n}</a></td>
  <td>A parcel for customer ${n}, to be left at the door if nobody is in.</td>
  <td><button class="btn btn-sm" phx-click="wrap" phx-value-id="${n}">Wrap</button></td></tr>`;

function table(bytes: number): string {
  const length = Math.ceil(bytes / row(100).length);
  return `<table>${Array.from({ length }, (_, n) => row(n)).join("")}</table>`;
}

function liveView(path: string, bytes: number) {
  const statics = [`${FORM}<p id="answers">`, `</p>${table(bytes)}`];
  const render = ({ answers = 0 }) => heex(statics, answers);
  return { paths: [path], mount() {}, events: { wrap: answer, find: answer }, render };
}

function answer(socket) {
  socket.assign({ answers: (socket.assigns.answers ?? 0) + 1 });
}

/** Each prepares a page, and gives the gesture to time. */
const GESTURES = {
  async Click(page: Page, round: number) {
    const { x, y } = await page.evaluate<DOMRect>(`{
      const buttons = document.querySelectorAll("td button");
      const button = buttons[(buttons.length >> 1) + ${round}];
      button.scrollIntoView({ block: "center" });
      button.getBoundingClientRect().toJSON();
    }`);
    return () => page.mouse.click(x + 5, y + 5);
  },
  async Keystroke(page: Page) {
    await page.evaluate('document.querySelector("[name=q]").focus()');
    return () => page.keyboard.press("a");
  },
};

async function clockOf(page: Page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  return async () => {
    // Timers, the server's reply and the next frame all belong to the gesture.
    await page.evaluate(`new Promise((done) => {
      const check = () => (document.querySelector("[data-phx-ref-src]") ? setTimeout(check, 20) : done());
      setTimeout(check, 150);
    })`);
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * metrics.find(({ name }) => name === "TaskDuration").value;
  };
}

/** The background renders each view, so fast typing must not leave it a pile of them. */
async function stopAfterBurst(recorder: TabRecorder, kind: string) {
  const answers = 2 * (WARM_UP_ROUNDS + ROUNDS) + BURST_KEYS;
  const start = performance.now();
  await recorder.page.keyboard.type("a".repeat(BURST_KEYS), { delay: 50 });
  await recorder.page.waitForFunction(`answers.textContent === "${answers}"`);
  const typed = performance.now();
  const recording = await recorder.stop();
  const [typing, behind] = [typed - start, performance.now() - typed].map(Math.round);
  console.log(`${kind}: ${BURST_KEYS} keys took ${typing} ms, and Pause ${behind} ms more.\n`);
  const view = recording.pages[recording.steps.at(-1).effect.after.view];
  if (!view.includes(`<p id="answers">${answers}</p>`)) throw new Error("The last view is stale.");
  return recording;
}

execSync("npx vite build --mode chrome", { stdio: "inherit" });
const site = await servePages({ "/": `<!doctype html>${FORM}${table(1e6)}` });
const app = await startApp({
  liveViews: { small: liveView("/live/small", 1e5), big: liveView("/live/big", 1e6) },
});
const browser = await launchBrowser({ headless: true });

const urls = {
  "static, 1 MB": site.url,
  "live, 100 KB": `${app.url}/live/small`,
  "live, 1 MB": `${app.url}/live/big`,
};
for (const [kind, url] of Object.entries(urls)) {
  const pages = [await browser.context.newPage(), await browser.context.newPage()];
  const recorder = await TabRecorder.start(browser, { page: pages[1] });
  for (const page of pages) {
    await page.goto(url);
    if (kind.startsWith("live"))
      await page.waitForSelector(".phx-connected table", { timeout: 120_000 });
  }
  const rows = [];
  const clocks = await Promise.all(pages.map(clockOf));

  for (const [name, prepare] of Object.entries(GESTURES)) {
    const times: number[][] = [[], []];
    for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
      for (const [side, page] of pages.entries()) {
        await page.bringToFront();
        const act = await prepare(page, round);
        const start = await clocks[side]();
        await act();
        const ms = (await clocks[side]()) - start;
        if (round >= WARM_UP_ROUNDS) times[side].push(ms);
      }
    }
    const [plain, recorded] = times.map(median);
    const added = median(times[1].map((ms, round) => ms - times[0][round]));
    rows.push({
      Gesture: `${name}, ${kind}`,
      "Not recording, ms": plain.toFixed(1),
      "Recording, ms": recorded.toFixed(1),
      "Added, ms": added.toFixed(1),
    });
  }
  printTable(rows);
  for (const { Gesture, "Added, ms": added } of rows) {
    checkTarget(Number(added) < FRAME_MS, `${Gesture}: recording adds under one frame`);
  }

  const { steps } = await (kind.startsWith("live")
    ? stopAfterBurst(recorder, kind)
    : recorder.stop());
  // The visit, each click and one fill.
  if (steps.length !== WARM_UP_ROUNDS + ROUNDS + 2)
    throw new Error(`Recorded ${steps.length} steps.`);
  for (const page of pages) await page.close();
}
await Promise.all([browser.close(), site.close(), app.close()]);
