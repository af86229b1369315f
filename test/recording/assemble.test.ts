import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble } from "../../src/recording/journal/assemble.ts";

const url = (path) => `http://localhost${path}`;
const loadAt = (at, path) => ({ url: url(path), from: at, to: at + 30 });

function navigation(at, path, page, more = {}) {
  const request = { kind: "document", method: "GET", url: url(path), redirects: [], status: 200 };
  return [
    { kind: "request", at, end: at + 20, request, ...more },
    { kind: "body", at, url: url(path), page },
    { kind: "commit", at: at + 25, url: url(path) },
    { kind: "shown", at: at + 30, load: loadAt(at, path), url: url(path) },
  ];
}

const home = loadAt(0, "/");
const start = navigation(0, "/", "home", { byPerson: true });

function gesture(at, element, action, more = {}) {
  const target = { tag: "a", name: element, selectors: [] };
  return {
    kind: "gesture",
    at,
    element,
    action,
    target,
    place: { load: home, url: url("/") },
    ...more,
  };
}
const click = (at, element, more) => gesture(at, element, { type: "click" }, more);
const fill = (at, element, value) => gesture(at, element, { type: "fill", value });
const view = (at, page, more) => ({ kind: "view", at, load: home, page, ...more });
const pushed = (at, type, value) => ({
  kind: "live",
  at,
  event: { kind: "event", type, event: type, value },
});

const stepsOf = (...entries) => assemble(entries.flat(), () => undefined);

test("a navigation belongs to the click that caused it, in whatever order it is reported", () => {
  const journal = [...start, click(100, "next"), ...navigation(100, "/next", "next")];
  const orders = fc.shuffledSubarray(journal, { minLength: journal.length });
  fc.assert(
    fc.property(orders, (entries) => {
      expect(stepsOf(entries)).toMatchObject([
        { type: "visit", effect: { after: { page: "home" } } },
        { type: "click", before: { page: "home" }, effect: { after: { page: "next" } } },
      ]);
    }),
    { seed: 3 },
  );
});

test("an earlier response for the same URL never stands in for one that was missed", () => {
  const missed = navigation(500, "/", "unused").filter(({ kind }) => kind !== "body");
  expect(stepsOf(start, click(490, "again"), missed)[1].effect.after).toEqual({ url: url("/") });
});

test("typing is one step with its last event, until another step comes between", () => {
  const steps = stepsOf(
    start,
    [fill(100, "a", "L"), pushed(101, "change", "L")],
    click(150, "a", { tentative: true }),
    [fill(200, "a", "Lamp"), pushed(201, "change", "Lamp")],
    [fill(300, "b", "1"), fill(400, "a", "Kite")],
  );
  expect(steps.map(({ value }) => value)).toEqual([undefined, "Lamp", "1", "Kite"]);
  expect(steps[1].effect.events).toMatchObject([{ value: "Lamp" }]);
});

test("a click on plain content is a step only if the page reacts", () => {
  const idle = click(100, "text", { tentative: true });
  expect(stepsOf(start, idle, pushed(110, "change"))).toHaveLength(1);
  expect(stepsOf(start, idle, pushed(110, "click"))).toHaveLength(2);
});

test("a double click that restarts a page load is one step with one request", () => {
  const [{ request, ...first }] = navigation(101, "/save");
  const aborted = { ...first, request: { ...request, status: undefined, error: "aborted" } };
  const second = [click(200, "save", { repeat: true }), ...navigation(201, "/save", "saved")];
  const [, step, ...more] = stepsOf(start, click(100, "save"), aborted, second);
  expect(more).toEqual([]);
  expect(step.effect.requests).toMatchObject([{ status: 200 }]);
});

test("a view that the server sends on its own is late", () => {
  const answered = [click(100, "load"), view(101, "spinner"), view(400, "data", { late: true })];
  expect(stepsOf(start, view(40, "idle"), answered)[1]).toMatchObject({
    before: { view: "idle" },
    effect: { after: { view: "data" }, late: { first: { view: "spinner" }, ms: 299 } },
  });
});

test("an earlier view only stands in for one that the page reported and the journal lacks", () => {
  const marked = (at, page, serial) => view(at, page, { key: "reply", serial });
  const next = click(200, "next", { view: { key: "reply", serial: 2 } });
  const [lost, kept] = [marked(50, "old", 1), marked(101, "new", 2)].map((one) =>
    stepsOf(start, click(100, "save"), one, next),
  );
  expect(lost[1].effect.after).toMatchObject({ view: "old", fromDom: true });
  expect(lost[2].before).toMatchObject({ view: "old", fromDom: true });
  expect(kept[2].before).toEqual({ url: url("/"), page: "home", view: "new" });
});

test("a journal that resumes in an opened tab switches tabs only to leave it", () => {
  const shown = (tab) => ({ kind: "shown", at: 50, load: home, url: url("/"), tab });
  const typesIn = (tab) =>
    assemble([shown(), shown(2), click(100, "a", { tab })], () => undefined, 2).map(
      ({ type }) => type,
    );
  expect([typesIn(2), typesIn(undefined)]).toEqual([["click"], ["visit", "click"]]);
});

test.each([490, 510])("Back is a step when the restored page reloads itself at %i ms", (at) => {
  const back = { kind: "commit", at: 500, url: url("/"), cause: "history" };
  const reload = [{ kind: "move", at, reload: true }, ...navigation(520, "/", "again")];
  const steps = stepsOf(start, click(100, "next"), navigation(100, "/next", "next"), back, reload);
  expect(steps.slice(2)).toMatchObject([
    { cause: "history", effect: { requests: [{ url: url("/") }], after: { page: "again" } } },
  ]);
  const byButton = [click(470, "back"), { kind: "move", at: 480 }, back, reload];
  expect(stepsOf(start, byButton).map(({ type }) => type)).toEqual(["visit", "click"]);
});

test("Back begins when the page says so, however late the browser tells of it", () => {
  const back = { kind: "commit", at: 700, url: url("/"), cause: "history", sameDocument: true };
  const live = [view(40, "list"), click(100, "Show"), view(101, "item")];
  const journal = [...start, ...live, { kind: "popped", at: 500 }, view(502, "list again"), back];
  const shown = assemble(journal, () => undefined).map(({ effect }) => effect.after.view);
  expect(shown).toEqual(["list", "item", "list again"]);
});
