// What an installed extension costs the pages that it is not recording.
import { BROWSERS, launch } from "../test/support/browser/launch.ts";
import { startRecording, stopRecording } from "../test/support/browser/recorder.ts";
import { servePages } from "../test/support/pages.ts";
import { checkTarget, median, printTable } from "./report.ts";

const TIMED_LOADS = 60;
const COUNTED_LOADS = 3;
/** Two browsers that do the same differ by less than this. */
const NOISE = 1.02;
/** By chance alone, one browser is the slower in this many loads once in 150 runs. */
const MOST_LOADS = 40;

const site = await servePages({
  "/": `<!doctype html><link rel="icon" href="data:,"><h1>Idle</h1><iframe src="/part"></iframe>
    <script>
      window.took = (async () => {
        for (let count = 0; count < 10; count++) await (await fetch("/part")).text();
        return performance.now();
      })();
    </script>`,
  "/part": "<p>A part</p>",
});

const rows = [];
for (const name of BROWSERS) {
  const [bare, idle] = [await launch(name, { withoutExtension: true }), await launch(name)];
  try {
    // Recording shows that the counts can see something, and that it leaves nothing behind.
    await startRecording(idle, site.url);
    await idle.closeDevtools();
    const recording = await count(idle);
    await stopRecording(idle);
    await idle.resetTab();
    await bare.resetTab();
    const afterwards = await count(idle);

    const times = { bare: [], idle: [] };
    for (let round = 0; round < TIMED_LOADS; round++) {
      const pair = Object.entries({ bare, idle });
      for (const [key, browser] of round % 2 ? pair : pair.reverse()) {
        times[key].push(await load(browser));
      }
    }
    const ratio = median(times.idle) / median(times.bare);
    const settled = await count(idle);
    rows.push({
      browser: name,
      "without, ms": median(times.bare).toFixed(1),
      "idle, ms": median(times.idle).toFixed(1),
      ratio: ratio.toFixed(2),
      "scripts a page: recording": recording.scripts,
      idle: afterwards.scripts,
      [`wake-ups in ${COUNTED_LOADS} loads: recording`]: recording.wakeUps,
      "just after": afterwards.wakeUps,
      later: settled.wakeUps,
    });
    const slower = times.idle.filter((ms, round) => ms > times.bare[round]).length;
    checkTarget(
      ratio < NOISE || (ratio < 1.1 && slower < MOST_LOADS),
      `${name}: an idle extension has no measurable cost: ${ratio.toFixed(2)}, slower in ${slower} of ${TIMED_LOADS} loads`,
    );
    checkTarget(
      recording.scripts * recording.wakeUps > 0 && afterwards.scripts + settled.wakeUps === 0,
      `${name}: an idle extension injects nothing and is not woken`,
    );
  } finally {
    await Promise.all([bare.close(), idle.close()]);
  }
}
console.log();
printTable(rows);
await site.close();

/** Milliseconds until the page has loaded and made its requests, by its own clock. */
async function load(browser) {
  await browser.goto(site.url);
  return browser.page.evaluate(() => window.took);
}

async function count(browser) {
  const scripts = await browser.inBackground(async () => {
    // A background that has just started still has to learn that nothing records.
    await commands.state({});
    const declared = chrome.runtime.getManifest().content_scripts ?? [];
    return declared.length + (await chrome.scripting.getRegisteredContentScripts()).length;
  });
  let wakeUps = 0;
  for (let round = 0; round < COUNTED_LOADS; round++) {
    await browser.stopBackground();
    await load(browser);
    if (await browser.isBackgroundRunning()) wakeUps++;
  }
  return { scripts, wakeUps };
}
