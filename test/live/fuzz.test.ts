import fc from "fast-check";
import { expect, test } from "vitest";
import { LiveObserver } from "../../src/live/observer.ts";
import { ViewRenderer } from "../../src/live/renderer.ts";
import { View } from "../../src/live/view.ts";
import { Differ } from "../app/live/differ.ts";
import { Component, each, heex, Stream, toHtml } from "../app/live/template.ts";
import { htmlOf, renderer } from "./html-of.ts";

const SETTINGS = { seed: 20_261_221, numRuns: Number(process.env.FUZZ_RUNS ?? 100) };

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

const streamChange = fc.record({
  kind: fc.constantFrom("insert", "insert", "insert", "delete", "reset", "tick", "hide", "nothing"),
  id: fc.nat(5),
  at: fc.integer({ min: -1, max: 3 }),
  look: fc.boolean(),
});

/** A server with one stream, whose rows hold components. Each change gives its diff and the rows. */
function streamServer(inComponent) {
  const [differ, stream] = [new Differ(), new Stream("s")];
  const counter = { mount: () => ({ ticks: 0 }), render: ({ ticks }) => heex`<b>${ticks}</b>` };
  const counterOf = (id) => differ.components.find((one) => one.id === `c${id}`);
  const row = (domId, { id, text }) =>
    heex`<li id="${domId}">${text}:${new Component(counter, `c${id}`)}</li>`;
  const container = () => heex`<ul id="s" phx-update="stream">${stream.rows(row)}</ul>`;
  const owner = { mount: () => ({}), render: container };
  let list = [];

  return ({ kind, id, at }, text) => {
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
    } else if (kind === "hide") list = [];
    // An older row's component changes, though the row is not rendered again.
    const ticking = kind === "tick" && index >= 0 && counterOf(id);
    if (ticking) ticking.sent.rows[0].values[0] = String(++ticking.state.ticks);

    const shown = inComponent ? new Component(owner, "owner") : kind === "hide" || container();
    const diff = differ.diff(heex`${text}${kind === "hide" ? "" : shown}`);
    if (ticking) diff.c = { ...diff.c, [ticking.cid]: { 0: String(ticking.state.ticks) } };
    const rows = list.map((one) => `${one.text}:${counterOf(one.id).state.ticks}`);
    return { diff: overTheWire(diff), rows };
  };
}

const rowsIn = (html) =>
  [...html.matchAll(/(\d+:)<b[^>]*>(\d+)/g)].map(([, text, ticks]) => text + ticks);

test("a stream's rows follow a plain list, however seldom they are looked at", () => {
  const changes = fc.array(streamChange, { minLength: 5, maxLength: 20 });
  fc.assert(
    fc.property(changes, fc.boolean(), (list, inComponent) => {
      const [change, view] = [streamServer(inComponent), new View()];
      for (const [index, one] of list.entries()) {
        const { diff, rows } = change(one, index);
        view.merge(diff);
        if (one.look) expect(rowsIn(htmlOf(view))).toEqual(rows);
      }
    }),
    SETTINGS,
  );
});

test("a renderer gives each moment's page, though transcripts are lost or late and it restarts", () => {
  const fate = fc.constantFrom("sent", "sent", "superseded", "lost", "overtaken", "restart");
  const changes = fc.array(fc.tuple(streamChange, fate), { minLength: 3, maxLength: 12 });
  fc.assert(
    fc.property(changes, (list) => {
      const [change, observer] = [streamServer(false), new LiveObserver()];
      let renderer = new ViewRenderer();
      const overtaken = [];
      const deliver = ({ added, all, rows }) => {
        const first = renderer.render(added);
        expect(rowsIn((first.miss === "gap" ? renderer.render(all()) : first).html)).toEqual(rows);
      };
      observer.sent('["1","1","lv:a","phx_join",{"url":"http://a/"}]');
      for (const [index, [one, fate]] of list.entries()) {
        const { diff, rows } = change(one, index);
        const response = { [index === 0 ? "rendered" : "diff"]: diff };
        observer.received(JSON.stringify(["1", "1", "lv:a", "phx_reply", { response }]));
        const moment = { ...observer.transcript(() => ({ tag: "div", attributes: {} })), rows };
        if (fate === "restart") renderer = new ViewRenderer();
        if (fate === "superseded") renderer.read(moment.added);
        else if (fate === "overtaken") overtaken.push(moment);
        else if (fate !== "lost") [moment, ...overtaken.splice(0)].forEach(deliver);
      }
    }),
    SETTINGS,
  );
});

/** Every place in a diff, as its owner and its key. */
function placesIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])]);
}

test("a damaged diff gives a page or an error of ours, and never a value as text", () => {
  const junk = fc.constantFrom(undefined, null, true, -1, 0, 1, 2, 0.5, 1e9, "", [], {}, [0, {}]);
  const damages = fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(shape, { minLength: 1, maxLength: 3 }), damages, (shapes, list) => {
      const [differ, view] = [new Differ(), new View()];
      const diffs = shapes.map((one) => overTheWire(differ.diff(page(one))));
      for (const [index, value] of list) {
        const places = diffs.flatMap(placesIn);
        const [owner, key] = places[index % places.length];
        owner[key] = structuredClone(value);
      }
      let html = "";
      try {
        for (const diff of overTheWire(diffs)) view.merge(diff);
        html = htmlOf(view);
      } catch (error) {
        expect(error.name, error.message).toBe("Error");
      }
      expect(html).not.toMatch(/undefined|null|true|object/);
    }),
    { ...SETTINGS, numRuns: 5 * SETTINGS.numRuns },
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
    { ...SETTINGS, numRuns: 5 * SETTINGS.numRuns },
  );
});
