import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { launchBrowser } from "../../../src/cli/record/browser.ts";
import { TabRecorder } from "../../../src/cli/record/tab-recorder.ts";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { parseRecording, serializeRecording } from "../../../src/recording/file.ts";
import { visit } from "../../../src/session/index.ts";
import { runCommand, temporaryFolder } from "../../support/command.ts";
import { gesturesOf, nodeOf } from "../../support/steps.ts";
import { replaysEveryGesture } from "../replay/gestures.ts";
import { FLOWS } from "./flows.ts";
import { runExports } from "./run-exports.ts";
import { serveSite } from "./site.ts";

const names = Object.keys(FLOWS);
const recordings = {};
/** By flow, what the server was sent while it was recorded. */
const posted = {};
let site: Awaited<ReturnType<typeof serveSite>>;

const takePosts = () => site.requests.splice(0).filter(({ method }) => method === "POST");

beforeAll(async () => {
  site = await serveSite();
  const browser = await launchBrowser({ headless: true });
  try {
    for (const name of names) {
      const page = await browser.context.newPage();
      const recorder = await TabRecorder.start(browser, { page });
      await page.goto(`${site.url}/${name}`);
      await FLOWS[name].act(page);
      recordings[name] = parseRecording(serializeRecording(await recorder.stop()));
      posted[name] = takePosts();
      await page.close();
    }
  } finally {
    await browser.close();
  }
}, 300_000);

beforeEach(() => void takePosts());
afterAll(() => site.close());

test.each(names)("%s: each gesture is one step", (name) => {
  expect(gesturesOf(recordings[name])).toEqual(FLOWS[name].steps);
});

test.each(["turbo", "boost"])("%s: a fetched page is evidence, and takes plain clicks", (name) => {
  const recording = recordings[name];
  const tags = recording.steps.slice(1).map((step) => nodeOf(recording, step)?.name);
  expect(tags).toEqual(["a", "button", "input", "button"]);
  expect(recording.steps[0].effect.requests).toHaveLength(1);

  const { code, steps } = exportRecording(recording, { target: "phoenix-test" });
  expect(steps.map(({ state }) => state)).toEqual(Array(5).fill("proven"));
  expect(code).toMatch(
    /click_link\("New note"\).*click_button\("Save"\).*fill_in\("Title".*click_button\("Try again"\)/s,
  );
});

test("steps know their tab", () => {
  const { steps } = recordings.tabs;
  expect(steps.map(({ tab = 1 }) => tab)).toEqual([1, 1, 2, 2, 1, 1, 3, 1, 1]);
  expect(steps.flatMap(({ effect }) => effect.opened ?? [])).toEqual([2, 3]);
  expect(steps.findIndex(({ effect }) => effect.closed)).toBe(6);
});

test.each(
  targets.filter(
    ({ name, inBrowser }) => !inBrowser && !["playwright", "chrome-recorder"].includes(name),
  ),
)("$name gives the reason for each step that it leaves out", ({ name }) => {
  for (const recording of Object.values(recordings)) {
    const { steps } = exportRecording(recording, { target: name });
    for (const [index, { type }] of recording.steps.entries()) {
      if (type === "hover" || type === "drag") expect(steps[index].state).toBe("skipped");
    }
    expect(steps.filter(({ state, reason }) => state !== "proven" && !reason)).toEqual([]);
  }
});

test("without a browser, a replay sends what scripted pages and other tabs sent", async () => {
  const flows = ["turbo", "boost", "parts", "tabs"];
  const folder = temporaryFolder();
  for (const name of flows) writeFileSync(join(folder, name), serializeRecording(recordings[name]));
  const { status, stderr } = await runCommand(["replay", ...flows], { cwd: folder });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(takePosts()).toEqual(flows.flatMap((name) => posted[name]));
});

test("the Playwright exports pass, and the pages notice the same gestures", async () => {
  await runExports(Object.values(recordings), "playwright", site.url);
  expect(takePosts()).toEqual(names.flatMap((name) => posted[name]));
}, 300_000);

test("in a browser, the typescript export makes the pointer's gestures", async () => {
  // Only a step that needs a browser has the target ask for one.
  const recording = structuredClone(recordings.pointer);
  recording.steps[0].effect.events.push({ kind: "event", type: "hook", event: "ready" });
  const { code } = exportRecording(recording, { target: "typescript" });
  const chain = /await (visit\(.*);\n\}\);/s.exec(code)[1];
  await new Function("visit", "app", `return ${chain}`)(visit, site.url);
  await expect
    .poll(() => site.requests.filter(({ method }) => method === "POST"))
    .toEqual(posted.pointer);
});

replaysEveryGesture({ recordings, posted, siteUrl: () => site.url, takePosts });
