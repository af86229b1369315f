import { describe, expect, test } from "vitest";
import { js, link } from "../../app/live/components.ts";
import { seal } from "../../app/live/live-view.ts";
import { heex } from "../../app/live/template.ts";
import { DRIVERS, visitor } from "../drivers.ts";
import { oneView } from "./one-view.ts";

// The browser driver runs the real client, so each expectation is also the client's behaviour.

describe.each(DRIVERS)("bindings through the %s driver", (driver) => {
  const visit = (url) => visitor(driver)(url, { wait: 15_000 });

  test("a submit button with phx-click sends both, and its own value", async () => {
    const { url, received } = await oneView(`<form id="f" phx-submit="save" phx-value-k="v">
      <input name="a" value="1"><button name="as" value="draft">Draft</button>
      <button phx-click="ping" name="as" value="final"><b>Publish</b></button></form>`);
    await visit(url).click("b");
    expect(received()).toEqual(["live:click ping value=final", "live:submit save a=1&as=final"]);
  });

  test("a field's own phx-change sends that field alone, and Enter submits", async () => {
    const { url, received } = await oneView(`<form id="f" phx-change="all" phx-submit="save">
      <input name="a" aria-label="A" phx-change="own"><input type="hidden" name="b" value="2"></form>`);
    await visit(url).fillIn("A", "1").press("[name=a]", "Enter");
    expect(received()).toEqual(["live:change own a=1", "live:submit save a=1&b=2"]);
  });

  test("JS commands push, run other attributes and dispatch a change", async () => {
    const first = js(
      ["push", { event: "one", value: { n: 1 } }],
      ["exec", { attr: "data-next", to: "#p" }],
    );
    const { url, received } =
      await oneView(`<p id="p" data-next='${js(["push", { event: "two" }])}'></p>
      <span phx-click='${first}' phx-value-n="0" phx-value-m="2">Go</span>
      <form id="f" phx-change="grow">
        <button type="button" name="rows[]" value="new" phx-click='${js(["dispatch", { event: "change" }])}'>More</button>
      </form>`);
    await visit(url).click("[phx-value-n]").clickButton("More");
    expect(received()).toEqual([
      "live:click one n=1&m=2",
      "live:click two",
      "live:change grow rows%5B%5D=new",
    ]);
  });

  test("a field blurs when the next gesture is elsewhere", async () => {
    const { url, received } = await oneView(
      '<input aria-label="A" phx-focus="in" phx-blur="out"><button phx-click="go">Go</button>',
    );
    await visit(url).fillIn("A", "1").clickButton("Go");
    expect(received()).toEqual([
      "live:focus in value=",
      "live:blur out value=1",
      "live:click go value=",
    ]);
  });

  test("the server cannot change what is being typed, but can empty it after a submit", async () => {
    const render = ({ text }) => heex`<form id="f" phx-change="type" phx-submit="send">
      <input name="text" aria-label="Text" value="${text}"><button>Send</button></form>`;
    const events = {
      type: (socket, { text }) => socket.assign({ text: text.toUpperCase() }),
      send: (socket) => socket.assign({ text: "" }),
    };
    const { url, received } = await oneView(render, { events });
    await visit(url).fillIn("Text", "hi").press("[name=text]", "Enter").clickButton("Send");
    expect(received().slice(1)).toEqual(["live:submit send text=hi", "live:submit send text="]);
  });

  test("a selector in phx-target reaches a nested view, and a sticky one outlives navigation", async () => {
    const { url } = await oneView(`<button phx-click="add" phx-target="#bar">Call</button>
      ${link({ navigate: "/live/one?again" }, "Again")}
      <div id="bar" data-phx-session="${seal({ view: "calls" })}" data-phx-sticky></div>`);
    await visit(url)
      .clickButton("Call")
      .clickLink("Again")
      .assertPath("/live/one?again")
      .clickButton("Call")
      .assertText("Callbacks: 2");
  });

  test("a link that the view cannot serve falls back on another view or a page load", async () => {
    const { url } = await oneView(
      `${link({ patch: "/live/desk" }, "Patch")} ${link({ navigate: "/products" }, "Leave")}`,
    );
    await visit(url)
      .clickLink("Patch")
      .assertText("Front Desk")
      .visit(url)
      .clickLink("Leave")
      .assertText("Listing Products");
  });

  test("a redirect that comes unasked is followed, with its flash", async () => {
    const expire = (socket) =>
      socket.later(100, () => socket.redirect("/", { error: "Time is up." }));
    const { url } = await oneView('<button phx-click="expire">Go</button>', { events: { expire } });
    await visit(url).clickButton("Go").assertText("Time is up.").assertPath("/");
  });
});
