import fc from "fast-check";
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import browser from "webextension-polyfill";
import { Editors } from "../../panels/editor/recording-editor.ts";
import { load } from "../../panels/library/actions.ts";
import { watchTab } from "../../panels/shared/watch-tab.ts";
import { commands } from "../../src/extension/background/commands.ts";
import { acceptFrom } from "../../src/extension/background/intake/intake.ts";
import { library } from "../../src/extension/background/library.ts";
import { enqueue } from "../../src/extension/background/tabs/tabs.ts";
import { listen, send } from "../../src/extension/messages.ts";
import { addRecording } from "../../src/extension/storage.ts";
import { annotate, removeStep, swapSteps } from "../../src/recording/editing/edit.ts";
import { TAB_URL } from "./memory-browser.ts";

vi.hoisted(() => {
  // Unit tests share their modules, and these must be loaded with this file's browser.
  vi.resetModules();
  vi.stubGlobal("navigator", { userAgent: "" });
});
vi.mock("webextension-polyfill", () => import("./memory-browser.ts"));
afterAll(() => void vi.resetModules());

listen(commands);
listen(library);

beforeEach(() => {
  // Pause polls for a page that is loading, and none is.
  vi.stubGlobal("setTimeout", (run) => setImmediate(run));
});

const tabId = 1;
let clock = Date.now();
let counter = 0;

/** The panel's own editor and the background's own handlers, on empty storage. */
async function openPanel() {
  await send("open", { tabId });
  browser.storage.local.values.clear();
  const failures = [];
  const editors = new Editors(tabId, { onChange() {}, onFailure: (error) => failures.push(error) });
  const panel = { editors, failures };
  await new Promise((resolve) => {
    panel.close = watchTab(tabId, (tab) => {
      editors.update(tab);
      resolve(Object.assign(panel, { tab }));
    });
  });
  return Object.assign(panel, {
    async settle() {
      await editors.current?.saved;
      await panel.tab.refresh();
    },
    async record(after) {
      await send("pause", { tabId });
      await send("record", { tabId, after, force: true });
      await panel.settle();
    },
    /** Reports a new page and a gesture on it, as the content script does. Returns the step's name. */
    async act(action = { type: "click" }) {
      const name = `Step ${++counter}`;
      clock = Math.max(clock, Date.now()) + 60_000;
      const [url, html] = [`${TAB_URL}${counter}`, `<button>${name}</button>`];
      const target = { tag: "button", name, selectors: [`#step-${counter}`] };
      const load = { url, from: clock - 1000, to: clock };
      const page = { kind: "body", key: `body ${name}`, url, at: load.from, html };
      const gesture = { kind: "gesture", key: name, at: clock, element: name, action, target };
      for (const report of [page, { ...gesture, place: { url, load }, field: name }]) {
        await enqueue(() => acceptFrom(tabId, report));
      }
      await panel.settle();
      return name;
    },
  });
}

/** Every stored recording by id, with its pages and whether it is in the bin. */
async function readLibrary() {
  const entries = (await send("library")).map(async ({ id, deleted }) => [
    id,
    { recording: await load(id), inBin: Boolean(deleted) },
  ]);
  return Object.fromEntries(await Promise.all(entries));
}

const namesOf = (recording) => recording.steps.map(({ target }) => target.name);
const EMPTY = { version: 1, title: "", steps: [], pages: {} };

/**
 * What undo must do, said plainly: whole copies of the recording. A recorded step joins the copies
 * that were made during its run. Those are compared by name and comment, and the others exactly.
 */
class Expected {
  undo = [];
  redo = [];

  edited(before, burst) {
    const continues = burst && this.redo.length === 0 && this.undo.at(-1)?.burst === burst;
    if (!continues) this.undo.push({ recording: before, added: [], burst });
    this.redo = [];
  }

  runStarted(before) {
    const isFirst = before.steps.length === 0 && this.undo.length === 0;
    if (!isFirst) this.undo.push({ recording: before, added: [], isRun: true });
    this.redo = [];
  }

  recorded(name) {
    const sinceRun = this.undo.slice(this.undo.findLastIndex(({ isRun }) => isRun) + 1);
    for (const { added } of [...sinceRun, ...this.redo]) added.push(name);
  }

  check(direction, before, after) {
    let entry = this[direction].pop();
    const isEmptyRun = () => entry?.isRun && `${namesOf(entry.recording)}` === `${namesOf(before)}`;
    while (isEmptyRun()) entry = this[direction].pop();
    if (!entry) return expect(after).toEqual(before);
    this[direction === "undo" ? "redo" : "undo"].push({ recording: before, added: [] });
    const { recording, added } = entry;
    if (added.length === 0) return expect(after).toEqual(recording);

    const isAdded = ({ target }) => added.includes(target.name);
    const outline = (steps) => steps.map(({ target, comment }) => [target.name, comment]);
    expect(namesOf(after).filter((name) => added.includes(name))).toEqual(added);
    expect(outline(after.steps.filter((step) => !isAdded(step)))).toEqual(outline(recording.steps));
    expect(after.loggedIn).toBe(recording.loggedIn);
    expect(after.pages).toMatchObject(recording.pages);
  }
}

const EDITS = {
  comment: (recording, at) => annotate(recording, at, { comment: `Comment ${++counter}` }),
  deleteStep: removeStep,
  moveStep: swapSteps,
  logIn: (recording) => ({ ...recording, loggedIn: !recording.loggedIn }),
};
const WEIGHTS = {
  ...{ act: 8, record: 3, pause: 1, undo: 7, redo: 3, clear: 1 },
  ...{ comment: 2, deleteStep: 2, moveStep: 1, logIn: 1 },
  ...{ open: 2, new: 1, delete: 1, restore: 1 },
};
const operation = fc.oneof(
  ...Object.entries(WEIGHTS).map(([name, weight]) => ({ arbitrary: fc.constant(name), weight })),
);

test("whatever the user does, no other recording changes, and undo and redo restore exactly", async () => {
  const runs = fc.array(fc.tuple(operation, fc.nat(20)), { minLength: 25, maxLength: 50 });
  await fc.assert(fc.asyncProperty(runs, checkRun), { seed: 12, numRuns: 40 });
});

async function checkRun(operations) {
  const panel = await openPanel();
  const histories = new Map();
  const expected = (id) => histories.get(id) ?? histories.set(id, new Expected()).get(id);
  try {
    let before = await readLibrary();
    for (const [name, number] of operations) {
      const { recordingId: id, status } = panel.tab;
      const editor = panel.editors.current;
      const old = editor?.recording ?? EMPTY;
      const ids = Object.keys(before).sort((a, b) => createdAt(before[a]) - createdAt(before[b]));
      const chosen = ids[number % ids.length];
      const wanted = structuredClone(before);
      let edited: unknown;

      if (name === "record" || (name === "act" && status !== "recording")) {
        await panel.record(name === "record" ? number % (old.steps.length + 1) : undefined);
        expected(panel.tab.recordingId).runStarted(old);
      }
      if (name === "act") expected(panel.tab.recordingId).recorded(await panel.act());
      if (name === "pause") await send("pause", { tabId });
      if (name in EDITS && old.steps.length > 0) {
        const burst = name === "comment" ? name : undefined;
        edited = EDITS[name](old, number % old.steps.length);
        editor.apply(edited, burst);
        expected(id).edited(old, burst);
      }
      if (name === "clear" && status !== "empty") {
        edited = EMPTY;
        editor.clear();
        expected(id).edited(old);
      }
      if (name === "undo" || name === "redo") editor?.move(name)?.();
      if (name === "new") await send("open", { tabId });
      if (chosen && ["open", "delete", "restore"].includes(name)) {
        await send(name === "delete" ? "remove" : name, { tabId, id: chosen });
        wanted[chosen].inBin = name === "delete";
      }
      await panel.settle();

      const after = await readLibrary();
      const shown = panel.editors.current?.recording;
      const current = panel.tab.recordingId;
      const mayChange = !["open", "new", "delete", "restore", "pause", "record"].includes(name);
      const others = (all) => ({ ...all, ...(mayChange && { [current]: undefined }) });
      if (edited) expect(shown).toEqual(edited);
      expect(others(after)).toEqual(others(wanted));
      if (shown?.steps.length > 0) expect(shown).toEqual(after[current].recording);
      if (editor && (name === "undo" || name === "redo")) expected(id).check(name, old, shown);
      for (const { before, target } of shown?.steps ?? [])
        expect(shown.pages[before.page]).toContain(target.name);
      expect(panel.failures).toEqual([]);
      before = after;
    }
  } finally {
    panel.close();
  }
}

const createdAt = ({ recording }) => Number(namesOf(recording)[0].slice("Step ".length));

async function recordSteps(count) {
  const panel = await openPanel();
  onTestFinished(panel.close);
  await panel.record();
  const names = [];
  while (names.length < count) names.push(await panel.act());
  return { panel, names, editor: panel.editors.current };
}

test("an edit that is still on its way reaches its own recording, not the one opened since", async () => {
  const { panel, names, editor } = await recordSteps(2);
  const { recordingId: id, recording } = panel.tab;
  const other = await addRecording(recording);
  editor.apply(removeStep(editor.recording, 0));
  await send("open", { tabId, id: other });
  await editor.saved;
  expect([namesOf(await load(id)), namesOf(await load(other))]).toEqual([[names[1]], names]);
});

test("an undo that storage refuses can be tried again", async () => {
  const { panel, names, editor } = await recordSteps(2);
  editor.clear();
  await panel.settle();
  vi.spyOn(browser.storage.local, "set").mockRejectedValueOnce(new Error("QuotaExceededError"));
  for (const restored of [[], names]) {
    editor.move("undo")();
    await panel.settle();
    expect(namesOf(editor.recording)).toEqual(restored);
  }
  expect(panel.failures).toMatchObject([{ message: expect.stringContaining("full") }]);
});

test("a secret that Undo brings back keeps a number of its own", async () => {
  const { panel, editor } = await recordSteps(0);
  // Node has no IndexedDB for the key that encrypts secrets. The background logs that, and goes on.
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const typeSecret = (value) => panel.act({ type: "fill", value, secret: { name: "PASSWORD" } });
  await typeSecret("first passphrase");
  editor.clear();
  editor.move("undo")();
  await panel.settle();
  await panel.record();
  await typeSecret("second passphrase");
  expect(editor.recording.steps.map(({ value }) => value)).toEqual([
    "__SECRET_1__",
    "__SECRET_2__",
  ]);
});

test("the bin erases a recording after 30 days, and its pages with it", async () => {
  const { panel } = await recordSteps(1);
  const id = panel.tab.recordingId;
  await send("remove", { id });
  const listAfter = async (days) => {
    await browser.storage.local.set({ [`deleted/${id}`]: Date.now() - days * 86_400_000 });
    return send("library");
  };
  expect(await listAfter(29)).toHaveLength(1);
  expect(await listAfter(31)).toEqual([]);
  expect(await browser.storage.local.getKeys()).toEqual([]);
  await expect(load(id)).rejects.toThrow("no longer exists");
});
