import { describe, expect, test } from "vitest";
import { DONE, event, field, ORIGIN, onView, request } from "../flow.ts";

const form = (fields, rest = "") =>
  `<form id="f" phx-submit="save" ${rest}>${fields}<button id="save">Save</button></form>`;
const js = (...commands) => JSON.stringify(commands).replaceAll('"', "&quot;");
const LIVE = "live-view-test";

describe("clicks", () => {
  test.each([
    [
      "a button",
      '<button class="x" phx-click="go">Go</button>',
      'click_button("Go")',
      'element("button", "Go")',
    ],
    [
      "any element",
      '<div class="x" phx-click="go" phx-value-size="s">Small</div>',
      'click_link("div", "Small")',
      'element("div", "Small")',
    ],
    [
      "a button on which the two text rules differ",
      '<button class="x" phx-click="go">Inbox<span>new</span></button>',
      'click_link("button", "Inboxnew")',
      'element("button", "Inboxnew")',
    ],
    [
      "a button with an Alpine attribute",
      '<button class="x" phx-click="go" @click="a">Go</button>',
      `click_button(~s|button[phx-click="go"]|, "Go")`,
      'element("button", "Go")',
    ],
    [
      "a component's button",
      '<div data-phx-component="2"><button class="x" phx-click="go" phx-target="2">Go</button></div>',
      'click_button("Go")',
      'element("button", "Go")',
    ],
    [
      "a nested view's button",
      '<div id="child" data-phx-session="s" data-phx-parent-id="p"><button class="x" phx-click="go">Go</button></div>',
      'view |> find_live_child("child") |> element("button", "Go") |> render_click()',
      'find_live_child("child")',
    ],
    [
      "a portal's button",
      '<template data-phx-portal="body"><button class="x" phx-click="go">Go</button></template>',
      'unwrap(&render_click(&1, "go", %{"value" => ""}))',
      'render_click(view, "go", %{"value" => ""})',
    ],
  ])("%s", (_, html, phoenixTest, liveViewTest) => {
    const flow = onView(html).click(".x", { view: html + DONE });
    expect(flow.code()).toContain(phoenixTest);
    expect(flow.code(LIVE)).toContain(liveViewTest);
  });

  test("a button that only shows something is skipped, and what it shows is clicked", () => {
    const html = `<button id="open" phx-click="${js(["show", { to: "#menu" }])}">Menu</button><div id="menu" hidden><button phx-click="go">Go</button></div>`;
    const { body, steps } = onView(html)
      .click("#open")
      .click("#menu button", { view: DONE })
      .export();
    expect(steps[1]).toEqual({ state: "skipped", reason: expect.stringContaining("sent nothing") });
    expect(body).toContain('visit("/")\n|> click_button("Go")');
  });

  test("closing a flash is skipped", () => {
    const events = [event("click", "lv:clear-flash", { value: { key: "info" } })];
    expect(onView(DONE).click("p", { events, view: "" }).export().states).toEqual([
      "proven",
      "skipped",
    ]);
  });

  test("the root layout is out of sight, so its links become requests", () => {
    const layout =
      '<a id="home" href="/home">Home</a><a id="out" href="/leave" data-to="/leave" data-method="delete" data-csrf="t">Leave</a>';
    expect(onView("", "/", layout).click("#home", { page: "" }).code()).toContain('visit("/home")');
    expect(
      onView("", "/", layout).click("#out", { to: "/", page: DONE }).code(),
    ).toContain(`|> then(fn session ->
  conn = delete(session.conn, "/leave")
  visit(conn, redirected_to(conn))
end)`);
  });

  test("a patch to a bare query is not followed by a path assertion", () => {
    const html = '<h1>List</h1><a data-phx-link="patch" href="?tab=all">All</a>';
    expect(onView(html, "/list").click("a", { view: html }).code()).toMatch(
      /click_link\("All"\)\n\|> assert_has\("h1"/,
    );
  });

  test("a key, a hook's event and a hook's request", () => {
    const html = '<input id="q" phx-keydown="key"><button id="hook">Euro</button>';
    const post = request("fetch", "POST", "/session", {
      body: '{"rate":1e-7,"max":1000000}',
    });
    const flow = onView(html)
      .press("#q", "Enter", { events: [event("keydown", "key", { value: { key: "Enter" } })] })
      .click("#hook", {
        events: [event("hook", "picked", { value: { n: null } })],
        requests: [post],
      });
    expect(flow.code()).toContain(`  view |> element("#q") |> render_keydown(%{"key" => "Enter"})
end)
|> unwrap(&render_hook(&1, "picked", %{"n" => nil}))
|> send_request("POST", "/session", %{"rate" => 1.0e-7, "max" => 1_000_000})`);
    expect(flow.code(LIVE)).toContain("assert conn.status < 400");
  });

  test("late content is waited for", () => {
    const flow = onView('<button phx-click="run">Run</button>').click("button", {
      view: "<p>Working</p>",
      late: '<p id="result">Ready</p>',
    });
    expect(flow.code()).toContain('|> assert_has("#result", text: "Ready", timeout: 2000)');
    expect(flow.code(LIVE)).toContain(
      'assert eventually(view, 2000, &has_element?(&1, "#result", "Ready"))',
    );
  });

  test("so is a page that the server moves to on its own", () => {
    const events = [
      event("click", "run"),
      { kind: "navigate", url: `${ORIGIN}/done`, by: "server", late: true },
    ];
    const flow = onView('<button phx-click="run">Run</button>').click("button", {
      events,
      view: DONE,
    });
    expect(flow.code()).toContain(
      'click_button("Run")\n|> assert_path("/done", timeout: 5000)\n|> assert_has("#flash-info"',
    );
    expect(flow.code(LIVE)).toContain(
      "render_click()\n{path, flash} = assert_redirect(view, 5000)",
    );
  });

  test("late numbers may count the developer's data, so the wait is for the placeholder to go", () => {
    const flow = onView('<button phx-click="run">Run</button>').click("button", {
      view: "<p>Counting</p>",
      late: "<p>128 visitors</p>",
    });
    expect(flow.code()).toContain('refute_has("p", text: "Counting", timeout: 2000)');
    expect(flow.code(LIVE)).toContain(
      'refute still(view, 2000, &has_element?(&1, "p", "Counting"))',
    );
  });

  test("a link to a guarded page is one call", () => {
    const events = [
      { kind: "navigate", url: `${ORIGIN}/account`, by: "client" },
      { kind: "redirect", url: `${ORIGIN}/enter`, by: "server" },
    ];
    const reply = { events, requests: [request("document", "GET", "/enter")], view: DONE };
    const flow = onView('<a href="/account" data-phx-link="redirect">Account</a>').click(
      "a",
      reply,
    );
    expect(flow.code()).toContain('click_link("Account")\n|> assert_has("#flash-info"');
  });

  test("a repeated id is a warning", () => {
    expect(onView('<p id="a"></p><p id="a"></p>').export().warnings[0]).toContain('the id "a"');
  });
});

describe("forms", () => {
  const submitted = (html, act = (flow) => flow, button = "#save", reply = {}) =>
    act(onView(html)).click(button, { view: DONE, ...reply });
  const typeA = (flow) => flow.fill("[name=a]", "1");

  test.each([
    [
      "a field with no label",
      form('<input name="a">'),
      typeA,
      'view |> form("#f", a: "1") |> render_submit()',
    ],
    [
      "a disabled hidden input",
      form(`${field("A", "a")}<input type="hidden" name="b" value="x" disabled>`),
      typeA,
      'view |> form("#f", a: "1") |> render_submit()',
    ],
    [
      "a box with no hidden partner",
      form(field("A", "a", 'type="checkbox" value="1" checked')),
      (flow) => flow.check("input", false),
      'render_submit(&1, "save")',
    ],
    [
      "an earlier button with a name",
      form('<button name="draft" value="1">Draft</button>'),
      undefined,
      'view |> form("#f") |> render_submit()',
    ],
    [
      "a twin with no id",
      form(field("A", "a")).replace(' id="f"', ' class="one"') +
        form("").replaceAll(/ id="\w+"/g, ""),
      typeA,
      "render_submit()",
    ],
  ])("%s takes the whole form", (_, html, act, expected) => {
    const body = submitted(html, act).code();
    expect(body).toContain(expected);
    expect(body).not.toContain("fill_in");
  });

  test("a hidden value that a script set goes round the form's check", () => {
    const flow = submitted(form('<input type="hidden" name="zone" value="">'), undefined, "#save", {
      set: { zone: "UTC" },
    });
    expect(flow.code()).toContain('form("#f") |> render_submit(zone: "UTC")');
  });

  test("the clicked button is the submitter", () => {
    const flow = submitted(
      form(
        '<button name="draft" value="1">Draft</button><button name="publish" value="1">Publish</button>',
      ),
      undefined,
      "[name=publish]",
    );
    for (const target of [undefined, LIVE])
      expect(flow.code(target)).toContain('put_submitter(~s|button[name="publish"]|)');
  });

  test("a submit button with a click binding sends both events", () => {
    const events = [
      event("click", "track", { value: {} }),
      event("submit", "save", { params: [["a", "1"]] }),
    ];
    const html = form(`${field("A", "a")}<button id="both" phx-click="track">Both</button>`);
    expect(submitted(html, typeA, "#both", { events }).code()).toContain(
      'click_button("Both")\n|> submit()',
    );
  });

  test("values typed before live navigation do not leak into the next form", () => {
    const html = `${form(field("A", "a", 'value="old"'), 'phx-change="validate"')}<a href="/next" data-phx-link="redirect">Next</a>`;
    const body = typeA(onView(html))
      .click("a", { view: html })
      .click("#save", { view: DONE })
      .code();
    expect(body).toContain('fill_in("A", with: "old")\n|> click_button("Save")');
  });

  test("a fill that a later click did not send is skipped", () => {
    const html = `${form(field("A", "a"))}<p phx-click="go">Go</p>`;
    expect(
      typeA(onView(html))
        .click("p", { view: html + DONE })
        .export().states,
    ).toEqual(["proven", "skipped", "proven"]);
  });

  test("a debounced change belongs to its own field", () => {
    const change = (name, b) =>
      event("change", "search", {
        field: name,
        params: [
          ["a", "1"],
          ["b", b],
        ],
      });
    const { body, steps } = onView(form(field("A", "a") + field("B", "b"), 'phx-change="search"'))
      .fill("[name=a]", "1", { events: [] })
      .fill("[name=b]", "2", { events: [change("a", ""), change("b", "2")], view: DONE })
      .export();
    expect(body).toContain('fill_in("A", with: "1")\n|> fill_in("B", with: "2")');
    expect(steps.every(({ reason }) => !reason)).toBe(true);
  });

  test("only the edited field's error is asserted while the form is being filled", () => {
    const html = (error) =>
      form(`<div>${field("A", "a")}${error}</div>${field("B", "b")}`, 'phx-change="validate"');
    const flow = onView(html("")).fill("[name=a]", "x", {
      view: html('<p class="text-error">is too short</p>'),
    });
    expect(
      flow
        .fill("[name=b]", "y")
        .code()
        .match(/is too short/g),
    ).toHaveLength(1);
  });

  test("LiveViewTest validates a run of fields at once", () => {
    const html = (a) =>
      form(field("A", "a", `value="${a}"`) + field("B", "b"), 'phx-change="validate"');
    const body = onView(html(""))
      .fill("[name=a]", "1", { view: html("1") })
      .fill("[name=b]", "2")
      .code(LIVE);
    expect(body.match(/.*render_change.*/g)).toEqual([
      'view |> form("#f", a: "1", b: "2") |> render_change(_target: "b")',
    ]);
  });

  test("an upload", () => {
    const input = field("Doc", "doc", 'type="file" data-phx-upload-ref="phx-1"');
    const events = [event("change", "validate", { field: "doc", params: [] })];
    const flow = onView(form(input, 'phx-change="validate"')).upload("input", "a.txt", { events });
    expect(flow.code()).toContain('upload("Doc", sample_file("a.txt", String.duplicate("x", 5)))');
    expect(flow.code(LIVE)).toMatch(
      /file_input\("#f", :doc, \[.*"a.txt".*render_upload\("a.txt"\)/s,
    );
  });
});

describe("a form that goes out over HTTP", () => {
  const buttons =
    '<button id="stay" name="stay" value="true">Stay</button><button id="once">Once</button>';
  const html = `<form id="f" action="/enter" method="post" phx-submit="enter">${field("Name", "name")}${buttons}</form>`;
  const entered = (button) =>
    onView(html).fill("input", "Ada").click(button, { triggers: true, to: "/", page: DONE });

  test("by phx-trigger-action is submit(), as a click would forget the typed values", () => {
    expect(entered("#stay").code()).toContain('fill_in("Name", with: "Ada")\n|> submit()');
  });

  test("by a later button is followed by hand", () => {
    expect(entered("#once").code()).toContain(`|> then(fn session ->
  form = form(session.view, "#f", name: "Ada")
  render_submit(form)
  conn = follow_trigger_action(form, session.conn)
  visit(conn, redirected_to(conn))
end)`);
  });

  test("with only an action keeps the clicked button's value", () => {
    const plain = html
      .replace(' phx-submit="enter"', "")
      .replace('id="once"', 'id="once" name="once" value="1"');
    const flow = onView(plain).fill("input", "Ada").click("#once", { to: "/", page: DONE });
    expect(flow.code()).toContain(
      'form("#f", name: "Ada", once: "1") |> submit_form(session.conn)',
    );
  });
});

test("LiveViewTest follows each kind of move", () => {
  const html =
    '<a id="live" href="/b" data-phx-link="redirect">Live</a><a id="full" href="/c">Full</a>';
  const load = request("document", "GET", "/b", {
    redirects: [{ status: 302, url: `${ORIGIN}/d` }],
  });
  expect(onView(html).click("#live", { view: "<h1>B</h1>" }).code(LIVE)).toContain(
    '{:ok, view, _html} = view |> element("a", "Live") |> render_click() |> follow_redirect(conn)\nassert has_element?(view, "h1", "B")',
  );
  expect(onView(html).click("#full", { page: "<h1>Tom &amp; Jerry</h1>" }).code(LIVE)).toContain(
    '{:ok, conn} = view |> element("a", "Full") |> render_click() |> follow_redirect(conn)\nassert html_response(conn, 200) =~ "Tom &amp; Jerry"',
  );
  expect(
    onView(html)
      .click("#live", { requests: [load], page: "" })
      .code(LIVE),
  ).toContain('conn = follow_redirects(conn)\nassert conn.request_path == "/d"');
});
