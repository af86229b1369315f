import { describe, expect, test } from "vitest";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { DONE, field, onPage, onView, request } from "../flow.ts";

const SAVED = { page: DONE, to: "/" };
const form = (inner) => `<form method="post" action="/save">${inner}<button>Save</button></form>`;
const link = (href) => `<a href="${href}">Go</a>`;

/** Doubts that no library can remove: the flow, the step that must warn, and what it must say. */
const SCENARIOS = {
  "a code that the page showed": [
    () =>
      onPage(`<p>Code 493817</p>${form(field("Code", "code"))}`)
        .fill("input", "493817")
        .click("button", SAVED),
    1,
    /copied from the page/,
  ],
  "a code that an earlier page showed in a read-only field": [
    () =>
      onPage(`<input readonly value="493817">${link("/next")}`)
        .click("a", { page: form(field("Code", "code")) })
        .fill("input", "493817")
        .click("button", SAVED),
    2,
    /copied from the page/,
  ],
  "a request that failed": [
    () => onPage(link("/next")).click("a", { error: "net::ERR_CONNECTION_REFUSED" }),
    1,
    /request failed/,
  ],
  "a redirect loop": [
    () => onPage(link("/next")).click("a", { error: "NS_ERROR_REDIRECT_LOOP" }),
    1,
    /in a loop/,
  ],
  "a server error": [
    () => onPage(link("/next")).click("a", { page: "Oops", status: 500 }),
    1,
    /answered 500/,
  ],
  "a mailed link that no step sends": [
    () => onPage(DONE).visit("/users/log-in/__TOKEN__", { page: DONE }),
    1,
    /No earlier step sends the email/,
  ],
  "a second record with the id of the first": [
    () => onPage(DONE, "/products/1").visit("/categories/1", { page: DONE }),
    1,
    /category/,
  ],
  "a page that no step leads to": [
    () =>
      onPage(DONE)
        .visit("/far", { page: link("/next") })
        .click("a", { page: DONE })
        .edit(({ steps }) => steps.splice(1, 1)),
    1,
    /No recorded step leads to \/far/,
  ],
  "an edited step": [
    () =>
      onPage(link("/next"))
        .click("a", { page: DONE })
        .edit(({ steps }) => Object.assign(steps[1], { unproven: "moved" })),
    1,
    /was moved/,
  ],
  "a chosen selector that misses": [
    () =>
      onPage(link("/next"))
        .click("a", { page: DONE })
        .edit(({ steps }) => Object.assign(steps[1], { selector: "#none" })),
    1,
    /#none is not valid or does not find/,
  ],
  "a ticked assertion that the page no longer shows": [
    () =>
      onPage(link("/next"))
        .click("a", { page: DONE })
        .edit(({ steps }) => Object.assign(steps[1], { suggested: { "appeared Lamp": true } })),
    1,
    /ticked an assertion on "Lamp"/,
  ],
};

describe.each(targets.map(({ name }) => name))("%s", (target) => {
  const exported = (flow, options) => exportRecording(flow.recording, { target, ...options });

  test.each(Object.entries(SCENARIOS))("warns of %s", (_name, [flow, index, reason]) => {
    expect(exported(flow()).steps[index]).toMatchObject({
      state: "warning",
      reason: expect.stringMatching(reason),
    });
  });

  test("visits the page that no step leads to", () => {
    expect(exported(SCENARIOS["a page that no step leads to"][0]()).code).toMatch(
      /(visit|get|goto|navigate)\b.*\/far"/,
    );
  });

  test("asserts no flash of a page from the browser's cache", () => {
    const flow = onPage(link("/list"))
      .click("a", { page: "<h1>List</h1>" })
      .visit("/", { page: DONE }, "history");
    expect(exported(flow).code).toContain("Done");
    flow.edit(({ steps }) => Object.assign(steps[2].effect.after, { cached: true }));
    expect(exported(flow).code).not.toContain("Done");
  });

  test("gives titles in any script a module and a file of their own", () => {
    const titles = [
      "Создать товар",
      "Удалить товар",
      "商品を作成",
      "商品を削除",
      `${"long ".repeat(20)}a`,
      `${"long ".repeat(20)}b`,
    ];
    const names = titles.map(
      (title) =>
        exported(onPage(DONE).edit((recording) => Object.assign(recording, { title }))).fileName,
    );
    expect(new Set(names).size).toBe(titles.length);
    expect(names[0]).toMatch(/^sozdat[_-]tovar[._]/);
  });
});

const reasons = (flow, target) =>
  exportRecording(flow.recording, { target }).steps.flatMap(({ state, reason }) =>
    state === "warning" ? reason : [],
  );

test.each(["phoenix-test", "conn-test", "typescript"])(
  "%s warns of a body that was not recorded",
  (target) => {
    const requests = [request("fetch", "POST", "/api", { bodyUnknown: true })];
    expect(reasons(onPage("<button>Go</button>").click("button", { requests }), target)).toEqual([
      expect.stringContaining("body of this request was not recorded"),
    ]);
  },
);

test.each([
  ["UTF-16LE", "<h1>Plain</h1>", /is in UTF-16LE/],
  ["windows-1252", "<h1>Café</h1>", /declares no encoding/],
])("a page that the browser read as %s is a warning", (charset, html, reason) => {
  const flow = onPage(html).edit(({ steps }) => Object.assign(steps[0].effect.after, { charset }));
  expect(reasons(flow, "phoenix-test")).toEqual([expect.stringMatching(reason)]);
});

test("a page load that a service worker answered is a warning, except in a browser", () => {
  const flow = onPage("<h1>Offline</h1>").edit(({ steps }) =>
    Object.assign(steps[0].effect.requests[0], { serviceWorker: true, status: undefined }),
  );
  expect(reasons(flow, "phoenix-test")).toEqual([expect.stringContaining("A service worker")]);
  expect(reasons(flow, "playwright")).toEqual([]);
});

test("a browser test warns of a sent value that no step entered", () => {
  const flow = (set) =>
    onPage(form(field("Name", "name") + field("City", "city")))
      .fill("input", "Ada")
      .click("button", { ...SAVED, set });
  expect(reasons(flow({ city: "Lyon" }), "playwright")).toEqual([
    expect.stringContaining("a value for city that no recorded step entered"),
  ]);
  expect(reasons(flow({}), "playwright")).toEqual([]);
  expect(reasons(flow({ city: "Lyon" }), "phoenix-test")).toEqual([]);
});

test.each(["typescript", "playwright"])("%s uploads a file of the recorded size", (target) => {
  const flow = onPage(form(field("File", "file", 'type="file"')))
    .upload("input", "a.txt", {})
    .edit(({ steps }) => Object.assign(steps[1].files[0], { size: 9_000_000 }));
  const buffer = /Buffer\.alloc\(.*?\)/.exec(exportRecording(flow.recording, { target }).code)[0];
  expect(new Function(`return ${buffer}`)()).toHaveLength(9_000_000);
});

test("Chrome's format names an element by the app's own test id", () => {
  const flow = onView('<i data-hook="menu" phx-click="open">Menu</i>').click("i", { view: DONE });
  expect(
    exportRecording(flow.recording, { target: "chrome-recorder", testIdAttribute: "data-hook" })
      .code,
  ).toContain(String.raw`[["[data-hook=\"menu\"]"]]`);
});

test("paths that the project has are verified routes", () => {
  const routes = [
    { method: "GET", path: "/products", module: "ShopWeb.ProductController" },
    { method: "POST", path: "/save", module: "ShopWeb.ProductController" },
  ];
  const flow = onPage(form(""), "/products").click("button", { page: DONE, to: "/elsewhere" });
  const { body } = flow.export({
    target: "conn-test",
    project: {
      verifiedRoutes: true,
      routes,
      schemas: [],
      makers: [],
      helpers: [],
      scopes: [],
      libraries: {},
    },
  });
  expect(body).toMatch(/get\(conn, ~p"\/products"\).*post\(conn, ~p"\/save"\).*== "\/elsewhere"/s);
});

test.each(targets.filter(({ language }) => language === "elixir"))(
  "$name warns of a route that the test environment lacks",
  ({ name: target }) => {
    const { recording } = onPage(link("/dev/dashboard")).click("a", { page: DONE });
    expect(exportRecording(recording, { target }).steps[1].reason).toMatch(/development only/);
  },
);

test("Chrome's flow scopes a link by the test id around it", () => {
  const rows = ["one", "two"].map((id) => `<div data-hook="${id}">${link("/next")}</div>`);
  const { recording } = onPage(rows.join("")).click("div:nth-child(2) > a", { page: DONE });
  const options = { target: "chrome-recorder", testIdAttribute: "data-hook" };
  const { code, steps } = exportRecording(recording, options);
  expect(JSON.parse(code).steps[1].selectors).toEqual([['[data-hook="two"] a[href="/next"]']]);
  expect(steps[1].state).toBe("proven");
});
