import fc from "fast-check";
import { expect, test } from "vitest";
import { LiveObserver } from "../../src/live/observer.ts";
import { View } from "../../src/live/view.ts";
import { Differ } from "../app/live/differ.ts";
import { Component, each, heex, Stream, toHtml } from "../app/live/template.ts";
import { htmlOf, renderer } from "./html-of.ts";

const SETTINGS = { seed: 20_261_221, numRuns: 150 };

const { shape } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("", "a", "b"),
    fc.tuple(fc.constantFrom("pair", "other pair", "component"), tie("shape"), tie("shape")),
    fc.tuple(
      fc.constant("list"),
      fc.uniqueArray(fc.tuple(fc.nat(4), tie("shape")), { selector: ([key]) => key, maxLength: 4 }),
    ),
  ),
}));

const box = {
  mount: () => ({}),
  render: ({ id, first, second }) =>
    heex`<div>${build(first, `${id}a`)}/${build(second, `${id}b`)}</div>`,
};

function build(shape, id) {
  if (typeof shape === "string") return shape;
  const [kind, first, second] = shape;
  if (kind === "component") return new Component(box, id, { first, second });
  if (kind === "list") {
    return each(
      first,
      ([key]) => key,
      ([key, item]) => heex`[${key}:${build(item, id + key)}]`,
    );
  }
  const [left, right] = [build(first, `${id}l`), build(second, `${id}r`)];
  return kind === "pair" ? heex`(${left},${right})` : heex`{${left};${right}}`;
}

const page = (shape) => heex`<main>${build(shape, "")}</main>`;
const overTheWire = (diff) => JSON.parse(JSON.stringify(diff));

test("merged diffs give what the server would render from scratch", () => {
  const renders = fc.array(fc.tuple(shape, fc.boolean()), { minLength: 2, maxLength: 8 });
  fc.assert(
    fc.property(renders, (steps) => {
      const [differ, view] = [new Differ(), new View()];
      for (const [shape, look] of steps) {
        view.merge(overTheWire(differ.diff(page(shape))));
        if (!look) continue;
        expect(htmlOf(view).replace(/ data-phx-component="\d+"/g, "")).toBe(toHtml(page(shape)));
        view.dropComponents(differ.destroy(view.unusedComponents()));
      }
    }),
    SETTINGS,
  );
});

test("a stream's rows follow a plain list, however seldom they are looked at", () => {
  const change = fc.record({
    kind: fc.constantFrom("insert", "insert", "delete", "reset", "nothing"),
    id: fc.nat(5),
    at: fc.integer({ min: -1, max: 3 }),
    look: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(change, { minLength: 5, maxLength: 20 }), (changes) => {
      const [differ, view, stream] = [new Differ(), new View(), new Stream("s")];
      const row = (domId, { text }) => heex`<li id="${domId}">${text}</li>`;
      let list = [];
      for (const [text, { kind, id, at, look }] of changes.entries()) {
        const item = { id, text };
        const index = list.findIndex((one) => one.id === id);
        if (kind === "insert") {
          stream.insert(item, at);
          if (index === -1) list.splice(at === -1 ? list.length : at, 0, item);
          else list[index] = item;
        } else if (kind === "delete") {
          stream.delete(item);
          list = list.filter((one) => one.id !== id);
        } else if (kind === "reset") {
          list = [item];
          stream.reset(list);
        }
        const template = heex`${text}<ul id="s" phx-update="stream">${stream.rows(row)}</ul>`;
        view.merge(overTheWire(differ.diff(template)));
        if (!look) continue;
        const shown = [...htmlOf(view).matchAll(/(\d+)<\/li>/g)].map(([, one]) => Number(one));
        expect(shown).toEqual(list.map((one) => one.text));
      }
    }),
    SETTINGS,
  );
});

test("no frame makes the observer throw", () => {
  const keys = "0 1 s p c k kc d stream t diff rendered response status cids url redirect to";
  const more = "live_patch live_redirect type event value meta _target params __proto__ toString";
  const key = fc.constantFrom(...`${keys} ${more} progress entry_ref _mounts`.split(" "));
  const { value, payload } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(null, true, -1, 0, 1, 2, 1e9, "", "form", "/a", "http://a/", "<p>", ["", ""]),
      fc.array(tie("value"), { maxLength: 4 }),
      tie("payload"),
    ),
    payload: fc.dictionary(key, tie("value"), { maxKeys: 5 }),
  }));
  const events = "phx_join phx_reply phx_leave phx_close diff event live_patch redirect progress";
  const frame = fc.tuple(
    fc.constantFrom("1", null),
    fc.constantFrom("1", "2", null),
    fc.constantFrom("lv:a", "lv:a", "lv:b", "lvu:0"),
    fc.constantFrom(...events.split(" ")),
    payload,
  );
  const frames = fc.array(
    fc.tuple(fc.constantFrom("sent", "received"), fc.oneof(frame, frame, value)),
  );
  fc.assert(
    fc.property(frames, (list) => {
      const observer = new LiveObserver();
      const render = renderer(observer);
      observer.sent('["1","1","lv:a","phx_join",{"url":"http://a/"}]');
      observer.received(
        '["1","1","lv:a","phx_reply",{"response":{"rendered":{"0":"","s":["",""]}}}]',
      );
      for (const [direction, frame] of list) {
        for (const event of observer[direction](JSON.stringify(frame)).events) {
          expect(event.kind === "event" || URL.canParse(event.url)).toBe(true);
        }
        expect(render() ?? "<div").toMatch(/^<div/);
      }
    }),
    { ...SETTINGS, numRuns: 1000 },
  );
});
