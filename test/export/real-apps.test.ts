import { describe, expect, test } from "vitest";
import { DONE, field, ORIGIN, onPage, onView, request } from "./flow.ts";

const form = (inner, action = "/save") =>
  `<h1>Form</h1><form method="post" action="${action}">${inner}<button>Save</button></form>`;
const SAVED = { page: DONE, to: "/" };
const fetches = (...all) => ({ requests: all.map((each) => request("fetch", ...each)) });
const warningsOf = (flow, target) => flow.export({ target }).warnings.join("\n");

describe("what a page does on a timer", () => {
  const BEAT = ["POST", "/beat?at=1797836757000"];

  test("a heartbeat is no step's request", () => {
    const code = onPage(form(field("Name", "name")))
      .edit(({ steps }) => steps[0].effect.requests.push(...fetches(BEAT, BEAT).requests))
      .fill("input", "Ann", fetches(["POST", "/beat?at=1797836759000"]))
      .click("button", SAVED)
      .code();
    expect(code).not.toContain("beat");
    expect(code).toContain('fill_in("Name", with: "Ann")');
  });

  test("a request that the person repeats is kept", () => {
    const code = onPage("<button>Like</button>")
      .click("button", fetches(BEAT, BEAT))
      .click("button", fetches(BEAT))
      .code();
    expect(code.match(/send_request/g)).toHaveLength(3);
  });

  test("a ticker's text is not asserted", () => {
    const view = (tick, count) => {
      const sky = ["Sunny", "Rainy", "Foggy"][tick % 3];
      return `<i>${tick} s</i><p>${sky}</p><button phx-click="up">Up</button><b>${count}</b>`;
    };
    const code = onView("")
      .visit("/", { view: view(0, 0), late: view(3, 0) })
      .click("button", { view: view(3, 1), late: view(4, 1) })
      .click("button", { view: view(5, 2), late: view(7, 2) })
      .code();
    expect(code).not.toMatch(/Sunny|Rainy|Foggy/);
    expect(code).toContain('assert_has("b", text: "1")');
  });

  test.each([
    ["Sunny", false],
    ["Loading", true],
    ["Un instant…", true],
  ])("text that once replaced %s unasked is waited for: %s", (first, waits) => {
    const view = (text) => `<h1>Sky</h1><p>${text}</p>`;
    const code = onView("")
      .visit("/", { view: view(first), late: view("Rainy") })
      .code();
    expect(code.includes("Rainy")).toBe(waits);
  });

  test("text that changed while the server heard nothing is no later step's doing", () => {
    const view = (sky) => `<i>Menu</i><p>${sky}</p><button phx-click="up">Up</button>`;
    const code = onView(view("Sunny"))
      .click("i", { view: view("Rainy") })
      .click("button", { view: view("Foggy") })
      .code();
    expect(code).not.toContain("Foggy");
  });
});

describe("rows that show no id", () => {
  const ALL = '<button phx-click="all">All</button>';

  test.each([
    "<ul><li>Kite</li><li>Lamp</li></ul>",
    "<p>Found 1</p><table><tr><td>Kite</td></tr></table>",
    "<article><h2>Kite</h2></article><article><h2>Lamp</h2></article>",
  ])("are not asserted or counted: %s", (rows) => {
    const { body, steps } = onView(ALL)
      .click("button", { view: ALL + rows })
      .export();
    expect(body + JSON.stringify(steps[1].suggestions)).not.toMatch(/Kite|Lamp|Found 1/);
  });

  test("are asserted where they show what was typed, or are a menu", () => {
    const add = `<form phx-submit="add">${field("Name", "name")}<button>Add</button></form>`;
    const added = { view: `${add}<ul><li>Lamp</li><li>Kite</li></ul>` };
    expect(onView(add).fill("input", "Kite").click("button", added).code()).toContain(
      'text: "Kite"',
    );
    const menu = { view: `${ALL}<nav><ul><li>Help</li></ul></nav>` };
    expect(onView(ALL).click("button", menu).code()).toContain('text: "Help"');
  });
});

test("a LiveViewTest writes a long form once, for its change and its submit", () => {
  const view = `<form id="f" phx-change="validate" phx-submit="save">${field("Note", "note")}<button>Go</button></form>`;
  const code = onView(view)
    .fill("input", "A note that is long enough to need a line of its own, or even two")
    .click("button", { view: DONE })
    .code("live-view-test");
  expect(code.match(/A note/g)).toHaveLength(1);
  expect(code).toContain('render_change(form, _target: "note")\nrender_submit(form)');
});

describe("a script's request", () => {
  test.each([
    ["GET", false],
    ["POST", true],
  ])("a %s while typing leaves the form to the library", (method, sent) => {
    const code = onPage(form(field("Name", "name")))
      .fill("input", "Ann", fetches([method, "/check"]))
      .click("button", SAVED)
      .code();
    expect(code).toContain('|> fill_in("Name", with: "Ann")\n|> click_button("Save")');
    expect(code.includes("/check")).toBe(sent);
  });

  test("has the session at hand to read a token from the page", () => {
    const body = '{"_csrf_token":"__TOKEN__","token":"__TOKEN__"}';
    const code = onPage('<input name="token" value="__TOKEN__"><button>Go</button>')
      .click("button", fetches(["POST", "/api", { body }]))
      .code();
    expect(code).toMatch(/then\(fn session ->\s+send_request\(session,.*session\.conn/s);
    expect(code).not.toContain("_csrf_token");
  });
});

describe.each(["phoenix-test", "live-view-test"])("%s", (target) => {
  test("loads the page of a patch link that leads to another LiveView", () => {
    const events = ["patch", "navigate"].map((kind) => ({
      kind,
      url: `${ORIGIN}/new`,
      by: "client",
    }));
    const code = onView('<a href="/new" data-phx-link="patch">New</a>')
      .click("a", { events, view: "<h1>Pick a type</h1>" })
      .code(target);
    expect(code).toMatch(/(visit\(|live\(conn, )"\/new"\)/);
  });

  test("stays on the page after an empty answer", () => {
    const code = onPage(form(""))
      .click("button", { status: 204 })
      .edit(({ steps }) => Object.assign(steps[1].effect, { after: steps[1].before }))
      .code(target);
    expect(code).not.toMatch(/click_button|path/);
  });

  test("reads a nonce and a time from the page", () => {
    const nonce = '<input type="hidden" name="n" value="44c15b18-8cfa-4f98-b943-45c36dcc40b9">';
    const code = onPage(form(`${nonce}<input name="day" value="2031-12-21"><input name="due">`))
      .fill("[name=due]", "2032-01-01")
      .click("button", SAVED)
      .code(target);
    expect(code).not.toMatch(/44c15b18|2031/);
    expect(code).toContain('due: "2032-01-01"');
  });

  test.each(["Good morning, Ann", "Ticket QLFCPYGP"])("does not assert %j", (text) => {
    const code = onPage(form(""))
      .click("button", { page: `<h1>${text}</h1>` })
      .code(target);
    expect(code).not.toMatch(/morning|QLF/);
  });

  test("does not assert what a filter finds", () => {
    const page = '<form action="/"><input type="hidden" name="by" value="week"><button>Go</button>';
    const flow = onPage(page).click("button", { page: `${page}</form><p>Top: Blue widget</p>` });
    expect(flow.code(target)).not.toContain("widget");
  });

  const posts = ["my-trip", "on-cats"]
    .map((slug) => `<article><a href="/posts/${slug}">${slug.replace("-", " ")}</a></article>`)
    .join("");
  const loads = (...rest) => ({ requests: [request("document", ...rest)], page: "<h1>Déjà</h1>" });
  const again = { redirects: [{ status: 307, url: `${ORIGIN}/other` }] };

  test.each([
    ["existing post", () => onPage(posts).click("a", { page: "<h1>my trip</h1>" })],
    ["sent again", () => onPage(form("")).click("button", loads("POST", "/save", again))],
    ["cookie", () => onPage("<button>Français</button>").click("button", loads("GET", "/"))],
    ["Scripts drew", () => onPage('<div id="app"></div>').click("#drawn")],
    [
      "in iso-8859-1",
      () =>
        onPage('<a href="/old">Old</a>').click(
          "a",
          loads("GET", "/old", { contentType: "text/html; charset=iso-8859-1" }),
        ),
    ],
    [
      "copied from the page",
      () =>
        onPage(form(`<p>Type K763B3C3</p>${field("Code", "code")}`))
          .fill("input", "K763B3C3")
          .click("button", SAVED),
    ],
    [
      "no account for admin",
      () =>
        onPage(form(field("Who", "u") + field("Key", "p", 'type="password"'), "/login"))
          .fill("[name=u]", "admin")
          .secret("[name=p]", 1)
          .click("button", SAVED),
    ],
  ])("warns: %s", (words, flow) => {
    expect(warningsOf(flow(), target)).toContain(words);
  });

  test("a record with a slug needs no fixture if the flow made it", () => {
    const flow = onPage(form(field("Title", "title")))
      .fill("input", "my trip")
      .click("button", { page: posts, to: "/posts" })
      .click("a", { page: "<h1>my trip</h1>" });
    expect(warningsOf(flow, target)).toBe("");
  });
});
