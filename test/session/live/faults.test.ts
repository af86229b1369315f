import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { js } from "../../app/live/components.ts";
import { failure, site, visitor } from "../drivers.ts";
import { oneView } from "./one-view.ts";

const visit = visitor("http");
const BUTTON = '<button phx-click="go">Go</button>';

test("a crash names its event, and a reload recovers", async () => {
  const go = () => Promise.reject(new Error("on purpose"));
  const { url } = await oneView(BUTTON, { events: { go } });
  const session = await visit(url);
  expect(await failure(session.clickButton("Go"))).toMatch(/crashed .* on the event "go"/);
  await session.reload().assertText("Go");
});

test("an event that gets no reply fails in time", async () => {
  const { url } = await oneView(BUTTON, { events: { go: () => new Promise(() => {}) } });
  const session = await visit(url, { timeout: 3000 });
  expect(await failure(session.clickButton("Go"))).toContain("gave no reply within 3000 ms");
});

test("a server that went away fails the next event", async () => {
  const { url, close } = await oneView(BUTTON);
  const session = await visit(url);
  await close();
  expect(await failure(session.clickButton("Go"))).toMatch(/closed the LiveView socket|lost its/);
});

test("a view that keeps navigating to itself is a loop", async () => {
  let mounts = 0;
  const mount = (socket) => mounts++ > 0 && socket.navigate("/live/one");
  const { url } = await oneView(BUTTON, { mount });
  expect(await failure(visit(url))).toContain("redirect loop");
});

test("a missing socket names the option", async () => {
  const { url } = await site({ "/": '<div id="a" data-phx-main data-phx-session="s"></div>' });
  expect(await failure(visit(url, { liveSocket: "/shop/live" }))).toMatch(
    /socket at \/shop\/live\/websocket did not open .*404.*"liveSocket"/,
  );
});

test.each([
  ['<b id="b" phx-click="[oops">Go</b>', "is not a list of JS commands"],
  [`<b id="b" phx-click='${js(["exec", { attr: "phx-click" }])}'>Go</b>`, "without end"],
  [`<b id="b" phx-click='${js(["dispatch", { event: "click" }])}'>Go</b>`, "events loop"],
  ['<b id="b" phx-click="go" phx-target="#none">Go</b>', 'Nothing matches "#none"'],
  ['<b id="b" phx-hook="Chart">Go</b>', "does nothing here without JavaScript"],
])("a click on %s fails", async (markup, message) => {
  const { url } = await oneView(markup);
  expect(await failure(visit(url).click("#b"))).toContain(message);
});

test("a static page follows JS.navigate, and has nobody to push to", async () => {
  const { url } = await site({
    "/": `<p phx-click='${js(["navigate", { href: "/next" }])}'>Row</p>`,
    "/next": BUTTON,
  });
  const session = await visit(url).click("p").assertPath("/next");
  expect(await failure(session.clickButton("Go"))).toContain("without JavaScript");
});

test("an open socket does not keep the process alive", async () => {
  const { url } = await oneView(BUTTON);
  const library = new URL("../../../src/session/index.ts", import.meta.url);
  const script = `import { visit } from "${library}";
    globalThis.kept = await visit("${url}").clickButton("Go");
    console.log("done");`;
  const flags = ["--import", "tsx", "--input-type=module", "--eval", script];
  const { stdout } = await promisify(execFile)(process.execPath, flags, { timeout: 50_000 });
  expect(stdout).toBe("done\n");
});
