// What recording adds to a gesture: the CPU time of the page's main thread, in a
// recorded tab and in another tab of the same browser, taken in turns. Then, what Pause takes.
import { execSync } from "node:child_process";
import type { Page } from "playwright";
import { launchBrowser } from "../src/cli/record/browser.ts";
import { TabRecorder } from "../src/cli/record/tab-recorder.ts";
import type { Recording } from "../src/recording/format.ts";
import { heex } from "../test/app/live/template.ts";
import { startApp } from "../test/app/server.ts";
import { servePages } from "../test/support/pages.ts";
import { checkTarget, median, printTable } from "./report.ts";

const FRAME_MS = 1000 / 60;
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

/** Milliseconds from a click until the step and its view are in the recording. */
async function timeStep(recorder: TabRecorder, round: number) {
  const click = await GESTURES.Click(recorder.page, -1 - round);
  const start = performance.now();
  await click();
  while (!showsAnswers(recorder.recording, round + 1)) await recorder.update();
  return performance.now() - start;
}

function showsAnswers({ steps, pages }: Recording, answers: number) {
  return pages[steps.at(-1)?.effect.after?.view]?.includes(`<p id="answers">${answers}</p>`);
}

/** The worst case: no panel has asked for the steps, and fast typing has left a pile of views. */
async function timePause(recorder: TabRecorder, answers: number) {
  await recorder.page.keyboard.type("a".repeat(BURST_KEYS), { delay: 50 });
  await recorder.page.waitForFunction(`answers.textContent === "${answers}"`);
  const start = performance.now();
  await browser.context
    .serviceWorkers()
    .at(-1)
    .evaluate("chrome.tabs.query({ active: true }).then(([tab]) => pipewright.pause(tab.id))");
  return performance.now() - start;
}

execSync("npx vite build --mode chrome", { stdio: "inherit" });
const site = await servePages({ "/": `<!doctype html>${FORM}${table(1e6)}` });
const app = await startApp({
  liveViews: { small: liveView("/live/small", 1e5), big: liveView("/live/big", 1e6) },
});
const browser = await launchBrowser({ headless: true });

const CASES = [
  { kind: "static, 1 MB", url: site.url, rounds: 9 },
  { kind: "live, 100 KB", url: `${app.url}/live/small`, rounds: 9 },
  // Here the client's own time varies by several frames. The rounds also make a long recording.
  { kind: "live, 1 MB", url: `${app.url}/live/big`, rounds: 57, timedSteps: 5 },
];
for (const { kind, url, rounds, timedSteps = 0 } of CASES) {
  const pages = [await browser.context.newPage(), await browser.context.newPage()];
  const recorder = await TabRecorder.start(browser, { page: pages[1] });
  for (const page of pages) {
    await page.goto(url);
    if (kind.startsWith("live"))
      await page.waitForSelector(".phx-connected table", { timeout: 120_000 });
  }
  recorder.page.setDefaultTimeout(300_000);
  await recorder.page.bringToFront();
  const stepTimes = [];
  for (let round = 0; round < timedSteps; round++) stepTimes.push(await timeStep(recorder, round));
  const rows = [];
  const clocks = await Promise.all(pages.map(clockOf));

  for (const [name, prepare] of Object.entries(GESTURES)) {
    const times: number[][] = [[], []];
    for (let round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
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

  const clicks = timedSteps + WARM_UP_ROUNDS + rounds;
  const answers = clicks + WARM_UP_ROUNDS + rounds + BURST_KEYS;
  const pause = timedSteps > 0 && (await timePause(recorder, answers));
  const recording = await recorder.stop();
  // The visit, each click and one fill.
  const { length } = recording.steps;
  if (length !== clicks + 2) throw new Error(`Recorded ${length} steps.`);
  if (pause) {
    if (!showsAnswers(recording, answers)) throw new Error("The last view is stale.");
    const step = median(stepTimes);
    const times = `${Math.round(pause)} ms against ${Math.round(step)} ms`;
    checkTarget(
      pause <= 2 * step,
      `${kind}: Pause after ${length} steps takes at most twice one step: ${(pause / step).toFixed(2)} (${times})`,
    );
  }
  for (const page of pages) await page.close();
}
await Promise.all([browser.close(), site.close(), app.close()]);
