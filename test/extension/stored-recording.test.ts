import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { StoredRecording } from "../../src/extension/background/storage/stored-recording.ts";

// A real browser refuses a chosen write only by luck, so here storage refuses on cue.
const storage = vi.hoisted(() => {
  // Unit tests share their modules, and these must be loaded with this file's browser.
  vi.resetModules();
  return { values: new Map(), refusals: [] };
});
vi.mock("webextension-polyfill", () => {
  const { values } = storage;
  const unlessFull = (change, maySayNothing) => async (argument) => {
    const refusal = storage.refusals.shift();
    if (!refusal) change(argument);
    else if (refusal === "aloud" || !maySayNothing) throw new Error("QuotaExceededError");
  };
  const local = {
    getKeys: async () => [...values.keys()],
    get: async (keys) => Object.fromEntries([...values].filter(([key]) => keys.includes(key))),
    set: unlessFull((items) => Object.entries(items).map((item) => values.set(...item))),
    // Firefox reports a removal as done even if it then finds no room to commit it.
    remove: unlessFull((keys) => keys.map((key) => values.delete(key)), true),
  };
  return { default: { storage: { local, session: { get: async () => ({}) } } } };
});

function click(n) {
  const target = { tag: "button", name: `Button ${n}`, selectors: [] };
  const action = { type: "click" };
  return { kind: "gesture", key: `gesture ${n}`, at: n * 5000, element: `${n}`, action, target };
}

test("each step that was accepted is there once, whichever writes storage refuses", async () => {
  const operations = fc.array(fc.constantFrom("click", "pause", "rename", "restart"), {
    minLength: 12,
  });
  const refusals = fc.array(fc.constantFrom("", "", "aloud", "silently"), { minLength: 20 });
  await fc.assert(
    fc.asyncProperty(operations, refusals, async (operations, refusals) => {
      storage.values.clear();
      storage.refusals = [];
      let stored = await StoredRecording.open();
      storage.refusals = [...refusals];
      const accepted = [];
      const perform = {
        click: (n) => stored.add(click(n)).then(() => accepted.push(`Button ${n}`)),
        pause: () => stored.flushJournal(),
        rename: () => stored.setTitle("Again"),
      };
      for (const [n, operation] of [...operations, "restart"].entries()) {
        if (operation === "restart") stored = await StoredRecording.open(stored.id);
        else
          await perform[operation](n).catch(({ message }) => expect(message).toMatch(/is full$/));
        expect(stored.outline.steps.map(({ target }) => target.name)).toEqual(accepted);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
