// A ten-step flow on the http driver, against its bare requests and against Playwright.
import assert from "node:assert";
import { fork } from "node:child_process";
import { once } from "node:events";
import { chromium, type Page } from "playwright";
import { findChromium } from "../src/session/browser/find-browser.ts";
import { visit } from "../src/session/index.ts";
import { checkTarget, median, printTable } from "./report.ts";

const WARM_UP_RUNS = 1000;
const RUNS = 1000;
const BROWSER_RUNS = 9;

const server = fork(new URL("./signup-server.ts", import.meta.url));
const [port] = await once(server, "message");
const url = `http://127.0.0.1:${port}`;

async function session() {
  await visit(url)
    .clickLink("New member")
    .fillIn("Name", "Aragorn")
    .fillIn("Email", "aragorn@example.com")
    .fillIn("About", "Walks a lot")
    .select("Role", "Ranger")
    .check("Admin")
    .clickButton("Create")
    .assertPath("/members/*")
    .assertHas(".member", { text: "Aragorn" });
}

async function bareFetch() {
  await (await fetch(url)).text();
  await (await fetch(`${url}/members/new`)).text();
  const body = new URLSearchParams(
    "name=Aragorn&email=aragorn@example.com&bio=Walks a lot&role=ranger&admin=on",
  );
  const created = await fetch(`${url}/members`, { method: "POST", body, redirect: "manual" });
  await created.text();
  const headers = { cookie: created.headers.get("set-cookie").split(";")[0] };
  const shown = await fetch(url + created.headers.get("location"), { headers });
  assert((await shown.text()).includes("Aragorn"));
}

async function playwright(page: Page) {
  await page.goto(url);
  await page.getByRole("link", { name: "New member" }).click();
  await page.getByLabel("Name").fill("Aragorn");
  await page.getByLabel("Email").fill("aragorn@example.com");
  await page.getByLabel("About").fill("Walks a lot");
  await page.getByLabel("Role").selectOption("Ranger");
  await page.getByLabel("Admin").check();
  await page.getByRole("button", { name: "Create" }).click();
  await page.waitForURL("**/members/1");
  await page.locator(".member", { hasText: "Aragorn" }).waitFor();
}

async function milliseconds(flow: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await flow();
  return performance.now() - start;
}

const times = { session: [], fetch: [], playwright: [] };
for (let run = -WARM_UP_RUNS; run < RUNS; run++) {
  const pair = [await milliseconds(session), await milliseconds(bareFetch)];
  if (run < 0) continue;
  times.session.push(pair[0]);
  times.fetch.push(pair[1]);
}

// The browser and its page are ready before the clock starts.
const browser = await chromium.launch({ executablePath: findChromium() });
for (let run = -1; run < BROWSER_RUNS; run++) {
  const page = await browser.newPage();
  const time = await milliseconds(() => playwright(page));
  if (run >= 0) times.playwright.push(time);
  await page.close();
}
await browser.close();
server.disconnect();

const [ours, bare, browsers] = Object.values(times).map(median);
const row = (name: string, time: number) => ({
  Flow: name,
  "Median, ms": time.toFixed(2),
  "× bare fetch": (time / bare).toFixed(2),
});
printTable([
  row("Four bare `fetch` requests", bare),
  row("Pipewright, `http` driver", ours),
  row("Playwright", browsers),
]);
checkTarget(
  browsers / ours >= 100,
  `at least 100× faster than Playwright: ${(browsers / ours).toFixed(0)}×`,
);
checkTarget(ours / bare <= 1.5, `within 1.5× of bare fetch: ${(ours / bare).toFixed(2)}×`);
