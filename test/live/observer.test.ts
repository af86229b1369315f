import { describe, expect, test } from "vitest";
import { LiveObserver } from "../../src/live/observer.ts";
import { renderer } from "./html-of.ts";

const HOME = "http://localhost:4000/home";
const attributes = { id: "main", "data-phx-main": "" };

/** An observer, with one side of a socket to feed it. */
function tap() {
  const observer = new LiveObserver();
  const joins = {};
  const events = [];
  const interruptions = [];
  let ref = 0;
  const feed = (direction, frame) => {
    const seen = observer[direction](JSON.stringify(frame));
    events.push(...seen.events);
    if (seen.interrupted) interruptions.push(seen.interrupted);
    return seen;
  };
  const send = (topic, event, payload) => {
    if (event === "phx_join") joins[topic] = String(ref + 1);
    const head = [joins[topic], String(++ref), topic];
    feed("sent", [...head, event, payload]);
    return (response = {}, status = "ok") =>
      feed("received", [...head, "phx_reply", { status, response }]);
  };
  const push = (topic, event, payload, joinRef = joins[topic]) =>
    feed("received", [joinRef, null, topic, event, payload]);
  const html = renderer(observer, (id) => (id === "main" ? { tag: "DIV", attributes } : undefined));
  const content = () => html()?.replace(/^<div[^>]*>|<\/div>$/g, "");
  return { observer, events, interruptions, send, push, content };
}

function joined(rendered = { 0: "a", s: ["<p>", "</p>"] }) {
  const socket = tap();
  socket.send("lv:main", "phx_join", { url: HOME })({ rendered });
  return socket;
}

describe("the page", () => {
  test("is unknown until the join is answered", () => {
    const { observer, send, content, events } = tap();
    const reply = send("lv:main", "phx_join", { url: HOME });
    expect([content(), observer.pending]).toEqual([undefined, true]);
    expect(reply({ rendered: { s: ["hi"] } }).changed).toBe(true);
    expect([content(), observer.pending, events]).toEqual(["hi", false, []]);
  });

  test("has nothing that the client put on its container", () => {
    const client = { class: "wide phx-connected", "data-phx-root-id": "main", title: '"' };
    expect(
      renderer(joined().observer, () => ({
        tag: "MAIN",
        attributes: { ...attributes, ...client },
      }))(),
    ).toBe('<main id="main" data-phx-main="" class="wide" title="&quot;"><p>a</p></main>');
  });

  test("holds nested views, in a portal's template too, across the parent's diffs", () => {
    const child =
      '<template data-phx-portal="body"><div id="kid" data-phx-session="s"></div></template>';
    const { observer, send, push, content } = joined({ 0: "a", s: ["", child] });
    const reply = send("lv:kid", "phx_join", {});
    expect(observer.pending).toBe(true);
    reply({ rendered: { 0: "1", s: ["<b>", "</b>"] } });
    push("lv:main", "diff", { 0: "b" });
    push("lv:kid", "diff", { 0: "2" });
    expect(content()).toBe(`b${child.replace("</div>", "<b>2</b></div>")}`);
  });

  test("keeps a sticky view through live navigation", () => {
    const page = (text) => ({
      s: [`${text}<p id="bar" data-phx-session="s" data-phx-sticky=""></p>`],
    });
    const { send, push, content, events } = joined(page("one"));
    send("lv:bar", "phx_join", { url: HOME, sticky: true })({ rendered: { s: ["playing"] } });
    send("lv:main", "phx_leave", {});
    const reply = send("lv:main", "phx_join", { redirect: `${HOME}/2` });
    push("lv:main", "phx_close", {}, "1");
    reply({ rendered: page("two") });
    expect(content()).toMatch(/^two<p.*>playing<\/p>$/);
    expect(events).toEqual([{ kind: "navigate", url: `${HOME}/2`, by: "client" }]);
  });

  test.each([[{ 0: { 0: "x" } }], [{ 0: 9 }]])("is unknown from %j to the next join", (diff) => {
    const { send, push, content } = joined();
    expect(push("lv:main", "diff", diff).changed).toBe(true);
    expect(content()).toBeUndefined();
    push("lv:main", "diff", { 0: "fine" });
    expect(content()).toBeUndefined();
    send("lv:main", "phx_join", { url: HOME })({ rendered: { s: ["again"] } });
    expect(content()).toBe("again");
  });

  test("is unknown when a nested view's diff did not fit", () => {
    const { send, content } = joined({ s: ['<p id="kid" data-phx-session="s"></p>'] });
    send("lv:kid", "phx_join", {})({ rendered: { 0: "no statics" } });
    expect(content()).toBeUndefined();
  });
});

describe("traffic", () => {
  test("names the nested view and the component", () => {
    const { send, events } = joined();
    send("lv:kid", "phx_join", {});
    send("lv:main", "event", { type: "click", event: "add", value: { id: 1 } });
    send("lv:kid", "event", { type: "keyup", event: "key", value: { key: "a" }, cid: 2 });
    expect(events).toEqual([
      { kind: "event", type: "click", event: "add", value: { id: 1 } },
      {
        kind: "event",
        type: "keyup",
        event: "key",
        value: { key: "a" },
        view: "kid",
        component: 2,
      },
    ]);
  });

  test.each([
    [{ meta: { _target: "u[a]" } }, "", { type: "change", field: "u[a]" }],
    [{}, "&_target=u%5Ba%5D", { type: "change", field: "u[a]" }],
    [{ meta: { _target: "undefined" } }, "", { type: "change" }],
    [{ meta: {} }, "", { type: "submit" }],
  ])("reads the form event %j%s", (extra, tail, expected) => {
    const { send, events } = joined();
    const value = `u[a]=1+2&u[_unused_b][]=&u[b][]=x&_unused_c=&not_unused_d=y${tail}`;
    send("lv:main", "event", { type: "form", event: "go", value, ...extra });
    const params = [
      ["u[a]", "1 2"],
      ["u[b][]", "x"],
      ["not_unused_d", "y"],
    ];
    expect(events).toEqual([{ kind: "event", event: "go", params, ...expected }]);
  });

  test("has one event for a navigation that the server ordered, and waits for its join", () => {
    const { observer, send, events } = joined();
    send("lv:main", "progress", {})({ live_redirect: { to: "/next", kind: "push" } });
    send("lv:main", "phx_leave", {});
    expect(observer.pending).toBe(true);
    send("lv:main", "phx_join", { redirect: "http://localhost:4000/next" })({
      rendered: { s: [""] },
    });
    expect(events).toEqual([{ kind: "navigate", url: "http://localhost:4000/next", by: "server" }]);
    expect(observer.pending).toBe(false);
  });

  test("has patches from both sides, and a redirect from a refused join", () => {
    const { send, push, events } = joined();
    send("lv:main", "live_patch", { url: `${HOME}?p=2` })();
    push("lv:main", "live_patch", { to: "/home?p=3" });
    send("lv:main", "phx_join", { redirect: `${HOME}/admin` })(
      { redirect: { to: "/in" } },
      "error",
    );
    expect(events.map(({ kind, url, by }) => `${by} ${kind} ${url}`)).toEqual([
      `client patch ${HOME}?p=2`,
      `server patch ${HOME}?p=3`,
      `client navigate ${HOME}/admin`,
      "server redirect http://localhost:4000/in",
    ]);
  });

  test("has the navigation that follows a patch to another LiveView", () => {
    const { send, events } = joined();
    send("lv:main", "live_patch", { url: `${HOME}/other` })({ link_redirect: true });
    send("lv:main", "phx_join", { redirect: `${HOME}/other` });
    expect(events.map(({ kind, by }) => `${by} ${kind}`)).toEqual([
      "client patch",
      "client navigate",
    ]);
  });

  test("marks an order as late when no push was waiting", () => {
    const { send, push, events } = joined();
    const reply = send("lv:main", "event", { type: "click", event: "next" });
    push("lv:main", "live_patch", { to: "/home?p=2" });
    reply();
    push("lv:main", "live_redirect", { to: "/next" });
    expect(events.slice(1).map(({ late }) => late)).toEqual([undefined, true]);
  });

  test("leaves out the plumbing and a reconnection", () => {
    const { observer, send, events } = joined();
    send("phoenix", "heartbeat", {});
    send("phoenix:live_reload", "phx_join", {});
    expect(observer.pending).toBe(false);
    send("lv:main", "cids_will_destroy", { cids: [1] })();
    send("lv:main", "allow_upload", {})();
    send("lv:main", "phx_join", { redirect: HOME, params: { _mounts: 1 } });
    expect(events).toEqual([]);
  });
});

describe("an interruption", () => {
  const rejoin = { url: HOME, params: { _mounts: 1 } };
  const rendered = { s: ["again"] };

  test("is one crash, though the view joins again", () => {
    const { send, push, interruptions, content } = joined();
    push("lv:main", "phx_error", {});
    send("lv:main", "phx_join", rejoin)({ rendered });
    expect([interruptions, content()]).toEqual([["crash"], "again"]);
  });

  test("is a crash in a nested view's mount too", () => {
    const { send, interruptions } = joined();
    send("lv:kid", "phx_join", {})({ reason: "join crashed" }, "error");
    expect(interruptions).toEqual(["crash"]);
  });

  test("is a reconnection when a mounted view joins again", () => {
    const { send, interruptions } = joined();
    send("lv:main", "phx_join", rejoin)({ rendered });
    expect(interruptions).toEqual(["reconnect"]);
  });

  test("is not a second try at the first join, a failed upload or a view that has left", () => {
    const { send, push, interruptions } = tap();
    send("lv:main", "phx_join", { url: HOME });
    send("lv:main", "phx_join", { url: HOME, params: { _mount_attempts: 1 } })({ rendered });
    send("lvu:0", "phx_join", {})();
    push("lvu:0", "phx_error", {});
    send("lv:main", "phx_leave", {});
    send("lv:main", "phx_join", { redirect: HOME })({ reason: "unauthorized" }, "error");
    push("lv:main", "phx_error", {}, "2");
    expect(interruptions).toEqual([]);
  });
});

describe("pending", () => {
  test("lasts through an upload's chunks", () => {
    const { observer, send } = joined();
    send("lvu:0", "phx_join", { token: "t" })();
    send("lv:main", "progress", { entry_ref: "0", progress: 50 })();
    expect(observer.pending).toBe(true);
    send("lv:main", "progress", { entry_ref: "0", progress: 100 })();
    expect(observer.pending).toBe(false);
  });

  test("ends when the view crashes", () => {
    const { observer, send, push } = joined();
    send("lv:main", "event", { type: "click", event: "boom" });
    push("lv:main", "phx_error", {});
    expect(observer.pending).toBe(false);
  });
});

test.each([
  "",
  "{",
  "null",
  "[]",
  '[1,2,"lv:main","diff",{}]',
  '[null,null,"room:1","diff",{"0":"x"}]',
])("the foreign frame %j changes nothing", (frame) => {
  const { observer, content } = joined();
  expect(observer.sent(frame)).toEqual({ events: [], changed: false });
  expect(observer.received(frame)).toEqual({ events: [], changed: false });
  expect([content(), observer.pending]).toEqual(["<p>a</p>", false]);
});
