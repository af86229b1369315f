import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { FLOWS } from "../../../conformance/widgets/acts.ts";
import { launchBrowser } from "../../../src/cli/record/browser.ts";
import { TabRecorder } from "../../../src/cli/record/tab-recorder.ts";
import { exportRecording } from "../../../src/export/index.ts";
import { parseRecording, serializeRecording } from "../../../src/recording/file.ts";
import { Replay } from "../../../src/session/replay/replay.ts";
import { inChromeOrAll } from "../../support/browser/each.ts";
import { gesturesOf } from "../../support/steps.ts";
import { runExports } from "../capture/run-exports.ts";
import { expectStatus, openFile } from "../replay/panel.ts";
import { serveWidgets } from "./site.ts";

const names = Object.keys(FLOWS).filter((name) => name !== "unknown");
/** Each replay takes seconds, so CI alone runs them all. */
const replayed = process.env.FULL ? names : ["editors"];
const recordings = {};
const received = {};
let site: Awaited<ReturnType<typeof serveWidgets>>;

const takeForms = () =>
  site.requests
    .splice(0)
    .filter(({ method }) => method === "POST")
    .map(({ body }) => Object.fromEntries(new URLSearchParams(body)));

async function replay(recording, driver) {
  const reports = [];
  const options = { driver, env: {}, timeout: 30_000 };
  for await (const report of new Replay(recording, options).run()) reports.push(report);
  return reports;
}

const warningsOf = (name, target) =>
  exportRecording(recordings[name], { target }).steps.flatMap(({ state, reason }) =>
    state === "warning" ? reason : [],
  );

beforeAll(async () => {
  site = await serveWidgets();
  const browser = await launchBrowser({ headless: true });
  try {
    for (const [name, { act }] of Object.entries(FLOWS)) {
      const page = await browser.context.newPage();
      const recorder = await TabRecorder.start(browser, { page });
      await page.goto(`${site.url}/${name}`);
      await act(page);
      await page.click("#save");
      await page.getByText("Saved").waitFor();
      recordings[name] = parseRecording(serializeRecording(await recorder.stop()));
      received[name] = takeForms();
      await page.close();
    }
  } finally {
    await browser.close();
  }
}, 300_000);

beforeEach(() => void takeForms());
afterAll(() => site.close());

test.each(names)("%s: the widgets work while they are recorded, and need no warning", (name) => {
  expect(received[name]).toEqual([FLOWS[name].sent]);
  expect(warningsOf(name, "playwright")).toEqual([]);
});

test("only the fields that listen to keys are typed in", () => {
  expect(gesturesOf(recordings.keys)).toEqual([
    "Fill in “Name” with “Ada”",
    "Type “555-0142” in “Phone”",
    "Type “red,blue,grey,” in “Labels”",
    "Press Backspace on “Labels”",
    "Fill in “Card” with “123-456”",
    "Type “ab” in “Code”",
    "Type “Go” in “Title”",
    "Click “Save”",
  ]);
});

test("a gesture that no step repeats is a warning in a browser", () => {
  expect(warningsOf("unknown", "playwright")).toEqual([expect.stringContaining("the mouse wheel")]);
  expect(warningsOf("unknown", "phoenix-test")).toEqual([]);
});

test("the Playwright exports send what the person sent", async () => {
  await runExports(
    names.map((name) => recordings[name]),
    "playwright",
    site.url,
  );
  expect(takeForms()).toEqual(names.map((name) => FLOWS[name].sent));
}, 300_000);

test.each(replayed)("%s: so does the browser driver", async (name) => {
  const reports = await replay(recordings[name], "browser");
  expect(reports.filter(({ state }) => state !== "passed")).toEqual([]);
  expect(takeForms()).toEqual([FLOWS[name].sent]);
  expect(reports.at(-1).remarks).toEqual([]);
});

test("a replay tells when it has sent something else than the person did", async () => {
  const reports = await replay(recordings.unknown, "browser");
  expect(reports.at(-1).remarks.at(-1)).toContain("another value for turns");
});

test.each(names)("%s: so does a replay without a browser", async (name) => {
  const reports = await replay(recordings[name], "http");
  expect(reports.filter(({ state }) => state === "failed")).toEqual([]);
  expect(site.requests.some(({ url }) => url === "/download")).toBe(name === "files");
  expect(takeForms()).toEqual([FLOWS[name].sent]);
});

inChromeOrAll((browser) => {
  test.each(replayed)("%s: so does a replay in the tab", async (name) => {
    await browser.goto(`${site.url}/saved`);
    const panel = await browser.openPanel();
    const recording = structuredClone(recordings[name]);
    recording.steps[0].unproven = "moved";
    await openFile(panel, recording);
    await panel.click("#replay");
    await expectStatus(panel, "None failed.");
    expect(takeForms()).toEqual([FLOWS[name].sent]);
    expect(await panel.text("#replay-status")).toContain("recorded anew");
    expect((await panel.texts("#steps .description")).slice(1)).toEqual(gesturesOf(recording));
  });
});
