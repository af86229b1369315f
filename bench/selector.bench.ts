import { chromium } from "playwright";
import { findChromium } from "../src/session/browser/find-browser.ts";
import { benchPages } from "./pages.ts";
import { checkTarget, median, printTable } from "./report.ts";
import { EDITS } from "./selector/edits.ts";
import { HARD_PAGES } from "./selector/hard-pages.ts";
import { stage } from "./selector/stage.ts";

const OURS = "Pipewright";
const RIVAL = "css-selector-generator";
const NAMES = [OURS, RIVAL, "@medv/finder", "Playwright"];
const SAMPLE = 60;
/** A peer stops on a page once it has used this long. No target depends on the other two. */
const allowanceOf = (name: string) => (name === OURS || name === RIVAL ? 3000 : 1000);
const FRAME_MS = 1000 / 60;

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const percent = (part: number, whole: number) => ((100 * part) / whole).toFixed(1);

/** One result for each sampled element: by contender, its selector, time and breakages. */
async function runPage(browser, html: string, names: string[]) {
  const page = await stage(browser, html);
  const { size, count } = await page.call("draw", [SAMPLE]);
  const results = Array.from({ length: count }, () => ({}));
  const used = Object.fromEntries(names.map((name) => [name, 0]));
  for (const [index, result] of results.entries()) {
    // Ours goes first on each page, so it pays for what a first call warms up.
    for (const name of index % 2 ? names.toReversed() : names) {
      if (name !== OURS && used[name] >= allowanceOf(name)) continue;
      const outcome = await measure(page, name, index);
      used[name] += outcome?.ms ?? allowanceOf(name);
      if (outcome) result[name] = outcome;
    }
  }
  for (const [index, result] of results.entries()) {
    const selectors = Object.entries(result).map(([name, { selector }]) => [name, selector]);
    const verdicts = await page.call("judge", [
      index,
      Object.fromEntries(selectors),
      names.length > 1,
    ]);
    for (const verdict of verdicts) Object.assign(result[verdict.name], verdict);
  }
  await page.close();
  return { size, results };
}

/** The lesser of wall time and the thread's time, which leaves out waits for a core. */
async function measure(page, name: string, index: number) {
  try {
    const before = await page.busyTime();
    const { selector, ms } = await page.call("measure", [name, index], allowanceOf(name));
    return { selector, ms: Math.min(ms, (await page.busyTime()) - before) };
  } catch (error) {
    // A peer that hangs or throws is left out for this element.
    if (name === OURS) throw error;
  }
}

/** How many times longer `name` took than we did, on the elements that it finished. */
function slowdown(results, name: string): number {
  const shared = results.filter((result) => result[name]);
  return (
    sum(shared.map((result) => result[name].ms)) / sum(shared.map((result) => result[OURS].ms))
  );
}

function speedRow(results, name: string) {
  const own = results.flatMap((result) => result[name] ?? []);
  return {
    Generator: name,
    Elements: own.length,
    "Unique and correct, %": percent(own.filter(({ correct }) => correct).length, own.length),
    "Median ms": median(own.map(({ ms }) => ms)).toFixed(2),
    "Slowest ms": Math.max(...own.map(({ ms }) => ms)).toFixed(1),
    "Total time, × ours": slowdown(results, name).toFixed(1),
    "Median length": median(own.map(({ selector }) => selector.length)),
  };
}

function breakageRow(results, name: string) {
  const edited = results.filter((result) => result[name]?.broken);
  const broken = edited.flatMap((result) => result[name].broken);
  const edits = Object.keys(EDITS);
  const share = (edit: string) =>
    percent(broken.filter((next) => next === edit).length, edited.length);
  const ours = edited.flatMap((result) => result[OURS].broken);
  return {
    "Broken by, %": name,
    "Links and controls": edited.length,
    ...Object.fromEntries(edits.map((edit) => [edit, share(edit)])),
    all: percent(broken.length, edited.length * edits.length),
    "ours on the same": percent(ours.length, edited.length * edits.length),
  };
}

const pages = benchPages();
const browser = await chromium.launch({
  executablePath: findChromium(),
  args: ["--host-resolver-rules=MAP * ~NOTFOUND"],
});
try {
  const all = [];
  const pageRows = [];
  for (const { name, html } of pages) {
    const { size, results } = await runPage(browser, html, NAMES);
    all.push(...results);
    const peers = NAMES.slice(1).map((peer) => [
      `${peer}, × ours`,
      results.some((result) => result[peer]) ? slowdown(results, peer).toFixed(1) : "no result",
    ]);
    const mean = sum(results.map((result) => result[OURS].ms)) / results.length;
    pageRows.push({
      Page: name,
      Elements: size,
      "Our mean ms": mean.toFixed(2),
      ...Object.fromEntries(peers),
    });
  }
  const hard = [];
  const hardRows = [];
  for (const [name, html] of Object.entries(HARD_PAGES)) {
    const { size, results } = await runPage(browser, html, [OURS]);
    hard.push(...results);
    const { "Median ms": middle, "Slowest ms": slowest } = speedRow(results, OURS);
    const first = results[0][OURS].ms.toFixed(1);
    hardRows.push({
      "Hard page": name,
      Elements: size,
      "First call ms": first,
      "Median ms": middle,
      "Slowest ms": slowest,
    });
  }

  console.log(`Chromium ${browser.version()}\n`);
  printTable(pageRows);
  printTable(NAMES.map((name) => speedRow(all, name)));
  printTable(NAMES.map((name) => breakageRow(all, name)));
  printTable(hardRows);

  const rival = breakageRow(all, RIVAL);
  const breakage = Number(rival["ours on the same"]) / Number(rival.all);
  const speed = slowdown(all, RIVAL);
  checkTarget(
    [...all, ...hard].every((result) => result[OURS]?.correct),
    "every selector is unique and correct",
  );
  checkTarget(speed >= 5, `at least 5 times ${RIVAL}'s speed: ${speed.toFixed(1)}`);
  checkTarget(
    hard.every((result) => result[OURS]?.ms <= FRAME_MS),
    "never over one frame on a hard page",
  );
  checkTarget(breakage <= 0.5, `at most half of ${RIVAL}'s breakage: ${breakage.toFixed(2)}`);
} finally {
  await browser.close();
}
