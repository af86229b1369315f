import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { DONE, event, field, ORIGIN, onPage, onView, request } from "../flow.ts";

const ELIXIR = targets
  .filter(({ language, inBrowser }) => language === "elixir" && !inBrowser)
  .map(({ name }) => name);
const LINK = '<h1>Home</h1><a href="/next">Next</a>';
const clicked = (reply = {}) => onPage(LINK).click("a", { page: "<h1>Next</h1>", ...reply });
const edited = (change) => clicked().edit(({ steps, pages }) => change(steps[1], pages));
const loads = (rest) => ({ requests: [request("document", "GET", "/next", rest)] });

describe.each(ELIXIR)("%s", (target) => {
  test.each([
    [
      "an address that finds nothing",
      edited((step) => Object.assign(step.target, { node: "/1/9/9" })),
      "no <a> at /1/9/9",
    ],
    [
      "an address that finds something else",
      edited((step) => Object.assign(step.target, { node: "/1/2/1" })),
      "no <a> at",
    ],
    [
      "a missing page",
      edited((step) => Object.assign(step, { before: { url: step.before.url } })),
      "lacks the page",
    ],
    [
      "a page taken from the DOM",
      edited((step) => Object.assign(step, { before: { ...step.before, fromDom: true } })),
      "not captured",
    ],
    [
      "a frame",
      edited((step) => Object.assign(step.target, { frame: `${ORIGIN}/frame` })),
      "in a frame",
    ],
    [
      "a gap in the recording",
      edited((step) => Object.assign(step, { before: { ...step.before, url: `${ORIGIN}/far` } })),
      "No recorded step leads to /far",
    ],
    ["a new tab", clicked({ requests: [], newTab: `${ORIGIN}/next` }), "new tab"],
    [
      "a failed request",
      clicked(loads({ status: undefined, error: "net::ERR_FAILED" })),
      "net::ERR_FAILED",
    ],
    ["a request with no answer", clicked(loads({ status: undefined })), "No answer"],
    ["a static file", clicked({ to: "/images/logo.png" }), "static file"],
    ["a development route", clicked({ to: "/dev/dashboard" }), "development only"],
    ["an error status", clicked({ status: 500 }), "answered 500"],
    [
      "another host",
      onPage('<a href="https://example.org/">Out</a>').click("a", { page: "" }),
      "example.org",
    ],
    [
      "a redirect to another host",
      clicked({ to: "https://example.org/" }),
      "redirected to example.org",
    ],
    [
      "an event on a static page",
      clicked({ requests: [], events: [event("click", "go")] }),
      "live_isolated",
    ],
  ])("%s is a warning at its step, in the code too", (_, flow, cause) => {
    const { steps, code } = flow.export({ target });
    expect(steps.map(({ state }) => state)).toEqual(["proven", "warning"]);
    expect(steps[1].reason).toContain(cause);
    expect(code.split("\n")[steps[1].lines[0] - 1]).toContain("# WARNING: ");
    expect(code).toMatch(/assert/);
  });

  test("a cancelled confirm is skipped", () => {
    const dialogs = [{ type: "confirm", message: "Sure?", accepted: false }];
    const { steps } = clicked({ requests: [], dialogs }).export({ target });
    expect(steps[1]).toEqual({ state: "skipped", reason: expect.stringContaining("cancelled") });
  });

  test("going back asks for the page again, even if the browser had it cached", () => {
    const { steps, body } = clicked()
      .visit("/", { page: LINK }, "history")
      .edit(({ steps }) => steps[2].effect.requests.pop())
      .export({ target });
    expect(steps[2]).toMatchObject({
      state: "proven",
      reason: expect.stringContaining("no history"),
    });
    expect(body.match(/"\/"\)/g)).toHaveLength(2);
  });

  test("a recording with no steps fails when it is run", () => {
    expect(
      onPage("")
        .edit(({ steps }) => steps.pop())
        .export({ target }).body,
    ).toContain("flunk(");
  });

  test("no mix of steps crashes it or leaves one unexplained", () => {
    const form = `<form id="f" phx-change="validate" phx-submit="save">${field("A", "a")}<button>Save</button></form>`;
    const { recording } = onView(`${form}<a href="/posts/1">One</a>`)
      .fill("input", "x")
      .click("button", { view: `${DONE}<a href="/posts/1">One</a>` })
      .click("a", {
        page: `<form action="/posts/1" method="post">${field("B", "b")}<button>Go</button></form>`,
      })
      .fill("input", "y")
      .click("button", { to: "/", view: form });
    const steps = fc.array(fc.constantFrom(...recording.steps), { maxLength: 8 });
    const pages = fc.subarray(Object.entries(recording.pages)).map(Object.fromEntries);
    const property = fc.property(steps, pages, (steps, pages) => {
      const results = exportRecording({ ...recording, steps, pages }, { target }).steps;
      expect(results).toHaveLength(steps.length);
      for (const { state, reason, lines } of results) {
        expect(state === "proven" ? lines : reason).toBeTruthy();
        if (state === "warning") expect(lines).toBeTruthy();
      }
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });
});

test("a reload is reload_page, and a download leaves the session on its page", () => {
  expect(onPage(LINK).visit("/", { page: LINK }, "reload").code()).toContain("|> reload_page()");
  expect(clicked({ download: "a.csv" }).code()).toContain(`|> tap(fn session ->
  session
  |> click_link("Next")
  |> assert_download("a.csv")
end)`);
});

test.each([
  ["Créer un été", "CreerUnEteTest", "creer_un_ete_test.exs"],
  ["2FA: the user's test", "Flow2faTheUsersTest", "flow_2fa_the_users_test.exs"],
  ['../../日本語 "#{}"\n', "RecordedFlowJvv39zTest", "recorded_flow_jvv39z_test.exs"],
  ["", "NextTest", "next_test.exs"],
])("the title %j names the module and the file", (title, module, fileName) => {
  const result = clicked()
    .edit((recording) => Object.assign(recording, { title }))
    .export();
  expect(result.code).toContain(`defmodule MyAppWeb.${module} do`);
  expect(result.fileName).toBe(fileName);
});

test("the module comes from the options, or from the development server's comments", () => {
  const flow = onPage("<!-- <Shop.AdminWeb.Layouts.app> lib/x.ex:1 -->");
  expect(flow.export().code).toContain("use Shop.AdminWeb.ConnCase");
  expect(flow.export({ module: "OtherWeb" }).code).toContain("use OtherWeb.ConnCase");
});

test("bad options are refused by name, and an old library is a warning", () => {
  expect(() => clicked().export({ module: "my app" })).toThrow(
    '"my app" is not an Elixir module name',
  );
  expect(() => clicked().export({ target: "nope" })).toThrow(/Unknown target "nope".*phoenix-test/);
  expect(clicked().export({ libraryVersion: "0.2.13" }).warnings[0]).toContain("0.2.13");
  expect(clicked().export({ libraryVersion: "0.11.1" }).warnings).toEqual([]);
});
