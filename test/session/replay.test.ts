import { describe, expect, test } from "vitest";
import { Replay } from "../../src/session/replay/replay.ts";
import { event, field, ORIGIN, onPage, onView, request } from "../export/flow.ts";
import { DRIVERS, respond, site } from "./drivers.ts";

/** Replays a flow against `url`, as if it had been recorded at `origin`. */
async function replay({ recording }, url: string, { origin = url, ...options } = {}) {
  const moved = JSON.parse(JSON.stringify(recording).replaceAll(ORIGIN, origin));
  const reports = [];
  const running = new Replay(moved, {
    baseUrl: url,
    env: {},
    timeout: 30_000,
    wait: 0,
    ...options,
  });
  for await (const report of running.run()) reports.push(report);
  return {
    states: reports.map(({ state }) => state),
    remarks: reports.flatMap(({ remarks }) => remarks).join("\n"),
  };
}

describe.each(DRIVERS)("%s", (driver) => {
  test("sends nothing to the recorded origin, though links, images and redirects name it", async () => {
    const old = await site({});
    const page = (origin) => `<img src="${origin}/logo"><a href="${origin}/go">Go</a>`;
    const app = await site({
      "/": page(old.url),
      "/go": respond(302, { location: `${old.url}/end` }),
      "/end": "<h1>The end</h1>",
    });
    const flow = onPage(page(ORIGIN)).click("a", { to: "/end", page: "<h1>The end</h1>" });
    expect(await replay(flow, app.url, { origin: old.url, driver })).toEqual({
      states: ["passed", "passed"],
      remarks: "",
    });
    expect(old.requests).toEqual([]);
  });
});

test("without a browser, a script's work is skipped, repeated or refused", async () => {
  const page = `<button id="menu">Menu</button><button id="star">Star</button>
    <form method="post" action="/save"><input type="hidden" name="zone"><button id="save">Save</button></form>`;
  const { url, requests } = await site({ "/": page, "/star": "", "/save": "<h1>Saved</h1>" });
  const flow = onPage(page)
    .click("#menu")
    .click("#star", { requests: [request("fetch", "PUT", "/star", { body: '{"on":true}' })] })
    .click("#save", { set: { zone: "Oslo" }, page: "<h1>Saved</h1>" });
  expect((await replay(flow, url)).states).toEqual(["passed", "skipped", "passed", "passed"]);
  expect(requests.slice(1)).toEqual([
    { method: "PUT", url: "/star", body: '{"on":true}' },
    { method: "POST", url: "/save", body: "zone=Oslo" },
  ]);

  const hooked = onView("<button>Draw</button>").click("button", {
    events: [event("hook", "drawn")],
  });
  expect(await replay(hooked, url)).toEqual({
    states: ["passed", "failed"],
    remarks: `Only a browser can do this step: the page's scripts sent the LiveView event "drawn".`,
  });
});

test("leaves out a disabled step, and stops at a status that was not recorded", async () => {
  const page = '<a id="a" href="/a">A</a>';
  const { url, requests } = await site({ "/": page, "/b": respond(500) });
  const flow = onPage(page).visit("/a", { page }).visit("/b", { page }).visit("/", { page });
  flow.recording.steps[1].disabled = true;
  const { states, remarks } = await replay(flow, url);
  expect(states).toEqual(["passed", "skipped", "failed"]);
  expect(remarks).toContain("Expected the status 200, but it is 500.");
  expect(requests.map(({ url }) => url)).toEqual(["/", "/b"]);
});

test("keeps a secret out of a failure that quotes the page", async () => {
  const page = `<form method="post" action="/in">${field("PIN", "pin", "type=password")}<button>Enter</button></form>`;
  const { url } = await site({
    "/": page,
    "/in": (_request, _response, body) => `<h1>Bad ${body}</h1>`,
  });
  const flow = onPage(page)
    .secret("input", 1, { name: "PIN" })
    .click("button", { page: "<h1>Inside</h1>" });
  const { remarks } = await replay(flow, url, { env: { PIPEWRIGHT_PIN: "open sesame!" } });
  expect(remarks).toContain('"Bad pin=••••••"');
});

test("a very short secret is not given away by the words that it is hidden in", async () => {
  const page = `<form method="post" action="/in">${field("PIN", "pin", "type=password")}<button>Enter</button></form>`;
  const { url } = await site({ "/": page, "/in": "<h1>Bad x</h1>" });
  const flow = onPage(page)
    .secret("input", 1, { name: "PIN" })
    .click("button", { page: "<h1>Inside</h1>" });
  const { remarks } = await replay(flow, url, { env: { PIPEWRIGHT_PIN: "x" } });
  expect(remarks).toMatch(/Expected .*"Bad ••••••"/s);
});

test("a failed step lists the errors that the page shows", async () => {
  const form = (error = "") =>
    `<form method="post" action="/save"><div>${field("Price", "price")}${error}</div>${field("Note", "note")}<button>Save</button></form>`;
  const rejected = `<p id="flash-error" role="alert">Not saved</p>${form('<p class="text-error">must be positive</p>')}`;
  const { url } = await site({ "/": form(), "/save": rejected });
  const flow = onPage(form()).click("button", { to: "/done", page: "<h1>Saved</h1>" });
  const { states, remarks } = await replay(flow, url);
  expect(states).toEqual(["passed", "failed"]);
  expect(remarks).toContain("The page shows:\n  Price: must be positive\n  Not saved");
});
