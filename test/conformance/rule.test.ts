import { describe, expect, test } from "vitest";
import { difference } from "../../conformance/journal.ts";
import { verdictOf } from "../../conformance/judge.ts";
import { findProject } from "../../conformance/project.ts";
import { messageFor } from "../../src/plan/diagnostics.ts";

const event = (name, params) => ({ what: `EVENT ${name} to PageLive`, params });
const save = event("save", { name: "Ada" });

describe("difference", () => {
  test("ignores keystrokes and what the clients add", () => {
    const keystroke = (q) => event("filter", { q, _target: ["q"], _unused_page: "" });
    const browser = [keystroke("a"), keystroke("ab"), event("validate", { name: "A" }), save];
    expect(difference(browser, [keystroke("ab"), save])).toBeUndefined();
  });

  test.each([
    ["a missing event", [save], []],
    ["an extra event", [save], [save, save]],
    ["a missing empty field", [event("save", { name: "" })], [event("save", {})]],
    ["another type", [event("pick", { id: 1 })], [event("pick", { id: "1" })]],
    ["another order in a list", [event("a", { x: [1, 2] })], [event("a", { x: [2, 1] })]],
    ["another receiver", [save], [{ ...save, what: "EVENT save to ChildLive" }]],
    ["a last validation", [save, event("validate", { name: "A" })], [save]],
    ["a change that does more", [event("filter", { _target: ["q"] }), save], [save]],
  ])("sees %s", (_name, browser, sent) => {
    expect(difference(browser, sent)).toMatch(/from the browser: .*\nfrom the test: /);
  });
});

const crash = { kind: "interrupted-crash" };

test.each([
  ["passed", {}, [], { received: [save] }],
  ["failed", {}, [], { received: [] }],
  ["failed", {}, [], { received: [save], failure: "raised" }],
  ["failed", {}, ["a warning"], { received: [save] }],
  ["failed", { mayWarn: "why" }, [], { received: [] }],
  ["failed", { mustWarn: crash }, ["a warning"], { received: [save] }],
  ["warned", { mustWarn: crash }, [messageFor([crash], {})], { received: [save] }],
  ["warned", { mayWarn: "why" }, ["a warning"], { received: [], failure: "raised" }],
  ["failed", { mayWarn: "why" }, ["a warning"], { received: [], fileError: "does not compile" }],
])(
  "the verdict is %s for the flow %j with warnings %j and %j",
  (verdict, flow, warnings, outcome) => {
    expect(verdictOf({ flow, received: [save] }, warnings, outcome).verdict).toBe(verdict);
  },
);

test("says what to do without a Phoenix project", () => {
  expect(() => findProject(undefined)).toThrow(/Set PHOENIX_APP/);
  expect(() => findProject("test")).toThrow(/has no mix\.exs/);
  expect(() => findProject("conformance/site")).toThrow(/no compiled phoenix\b.*mix compile/);
});
