// The extension of release 0.1.0 wrote these fixtures in Chromium, so never edit or remake them.
// `storage.json` is all of `storage.local` while steps were being recorded into the middle of
// "read the help". The other two are what "Save to a file" gave for each recording at that moment.
import { readFileSync } from "node:fs";
import { afterAll, expect, test, vi } from "vitest";
import browser from "webextension-polyfill";
import { load } from "../../panels/library/actions.ts";
import { exportOptions } from "../../panels/shared/export-options.ts";
import { exportRecording } from "../../src/export/index.ts";
import { library } from "../../src/extension/background/library.ts";
import { recover } from "../../src/extension/background/storage/recover.ts";
import { listen, send } from "../../src/extension/messages.ts";
import { readSettings } from "../../src/extension/settings.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";

vi.hoisted(() => {
  // Unit tests share their modules, and these must be loaded with this file's browser.
  vi.resetModules();
  vi.stubGlobal("navigator", { userAgent: "" });
});
vi.mock("webextension-polyfill", () => import("./memory-browser.ts"));
afterAll(() => void vi.resetModules());

const fixture = (name) =>
  readFileSync(new URL(`../fixtures/released/${name}.json`, import.meta.url), "utf8");
const FILES = ["unfinished", "finished"].map(fixture);
const savedAgain = (recording) => JSON.parse(serializeRecording(recording));

test("the files of the first release open whole", () => {
  for (const file of FILES) expect(savedAgain(parseRecording(file))).toEqual(JSON.parse(file));
});

test("the storage of the first release opens whole after an update", async () => {
  const storage = JSON.parse(fixture("storage"));
  await browser.storage.local.set(storage);
  listen(library);
  await recover();

  const [unfinished, finished] = await Promise.all(
    (await send("library")).map(({ id }) => load(id)),
  );
  expect([unfinished, finished].map(savedAgain)).toMatchObject(
    FILES.map((file) => JSON.parse(file)),
  );
  expect(await readSettings()).toEqual(storage.settings);
  const { code } = exportRecording(finished, exportOptions(await readSettings()));
  for (const part of [
    "use NotesWeb.FeatureCase, async: false",
    "# A dessert",
    "Crème brûlée",
    "log_in",
  ]) {
    expect(code).toContain(part);
  }
});
