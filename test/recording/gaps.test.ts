import { expect, test } from "vitest";
import { assemble } from "../../src/recording/journal/assemble.ts";

const url = (path) => `http://localhost${path}`;
const load = (at, path) => ({ url: url(path), from: at, to: at + 30 });
const click = (at, on) => ({
  kind: "gesture",
  at,
  element: String(at),
  action: { type: "click" },
  target: { tag: "button", name: "Save", selectors: [] },
  place: { load: on, url: on.url },
});
const exchange = (at, request, more = {}) => ({
  kind: "request",
  at,
  end: at + 20,
  request: { kind: "document", method: "GET", redirects: [], contentType: "text/html", ...request },
  ...more,
});

const [home, done] = [load(0, "/"), load(100, "/done")];
const begun = [
  exchange(0, { url: home.url, status: 200 }, { byPerson: true }),
  { kind: "body", at: 0, url: home.url, page: "home" },
  { kind: "shown", at: 30, load: home, url: home.url },
  click(100, home),
];
const post = { method: "POST", url: url("/save") };
const redirected = { ...post, redirects: [{ status: 303, url: done.url }], status: 200 };
const body = { kind: "body", at: 110, url: done.url, page: "done" };
const commit = { kind: "commit", at: 125, url: done.url, redirected: true };
const shown = { kind: "shown", at: 130, load: done, url: done.url };

function interruptedIn(...entries) {
  const steps = assemble([...begun, ...entries], () => undefined);
  return [...steps.keys()].filter((index) => steps[index].effect.interrupted === "recorder");
}

test.for<[string, object[]]>([
  ["its request", [commit, shown]],
  ["its request and its commit", [shown]],
  ["all but the next gesture", []],
  ["its response", [exchange(101, post), commit, shown]],
  ["its redirect and its commit", [exchange(101, { ...post, status: 200 }), shown]],
  ["all before its redirect", [exchange(110, { url: done.url, status: 200 }), commit, shown]],
  [
    "its post, but not the redirect",
    [exchange(110, { ...redirected, method: "GET", url: done.url }), commit, shown],
  ],
  ["its start", [exchange(120, redirected, { partial: true }), commit, shown]],
])("a restart that lost a step %s marks that step alone", ([, kept]) => {
  expect(interruptedIn(...kept, click(200, done), { kind: "gap", at: 150 })).toEqual([1]);
});

test("a restart that lost nothing marks nothing", () => {
  const whole = [exchange(101, redirected), body, commit, shown, click(200, done)];
  expect(interruptedIn(...whole, { kind: "gap", at: 150 })).toEqual([]);
});

test("a restart that lost a whole gesture marks the step that took its request", () => {
  const whole = [exchange(101, redirected), body, commit, shown];
  const next = exchange(200, { url: url("/next"), status: 200 });
  expect(interruptedIn(...whole, next, { kind: "gap", at: 250 })).toEqual([1]);
  expect(interruptedIn(...whole, next)).toEqual([]);
});

test("a restart is not blamed for what came after it", () => {
  expect(interruptedIn({ kind: "gap", at: 50 }, commit, shown)).toEqual([]);
});

test.for<[string, string, object[], number[]]>([
  ["orderly", "a page that had not come", [exchange(101, redirected)], [1]],
  ["orderly", "a page that had come", [exchange(101, redirected), body], []],
  ["orderly", "a click without effect", [], []],
  ["abrupt", "a click without effect", [], [1]],
  ["abrupt", "a page that had come", [exchange(101, redirected), body], []],
])("an %s end after %s", ([end, , kept, marked]) => {
  expect(interruptedIn(...kept, { kind: "gap", at: 500, end })).toEqual(marked);
});
