import { describe, expect, test } from "vitest";
import { DONE, field, onPage, onView, request } from "../flow.ts";

const form = (fields, rest = "") =>
  `<form action="/save" method="post" ${rest}>${fields}<button>Save</button></form>`;
const SAVED = { to: "/", page: DONE };

test.each([
  ["static", onPage, "page", 'action="/products" method="post"', ""],
  ["live", onView, "view", 'phx-change="validate" phx-submit="save"', 'data-phx-link="redirect"'],
])(
  "the plain flow comes out as a person would write it, on %s pages",
  (_, on, html, binding, link) => {
    const index = `<h1>Listing Products</h1><a href="/products/new" ${link}>New Product</a>`;
    const fields = (name) => `<h1>New Product</h1><form id="product-form" ${binding}>
    ${field("Name", "product[name]", name)} ${field("Price", "product[price]")}
    <label><input type="hidden" name="product[in_stock]" value="false">
      <input type="checkbox" name="product[in_stock]" value="true">In stock</label>
    <button>Save Product</button></form>`;
    const { code, fileName, steps } = on(index, "/products")
      .click("a", { [html]: fields("") })
      .fill("input", "Lamp")
      .check("[type=checkbox]")
      .click("button", {
        to: "/products",
        [html]: index + DONE.replace("Done", "Product created successfully"),
      })
      .edit((recording) => Object.assign(recording, { title: "Create product" }))
      .export();

    expect(code).toBe(`defmodule MyAppWeb.CreateProductTest do
  use MyAppWeb.ConnCase, async: true

  import PhoenixTest

  test "create product", %{conn: conn} do
    conn
    |> visit("/products")
    |> click_link("New Product")
    |> fill_in("Name", with: "Lamp")
    |> check("In stock")
    |> click_button("Save Product")
    |> assert_has("#flash-info", text: "Product created successfully")
    |> assert_path("/products")
  end
end
`);
    expect(fileName).toBe("create_product_test.exs");
    const lines = [
      [8, 8],
      [9, 9],
      [10, 10],
      [11, 11],
      [12, 14],
    ];
    expect(steps).toMatchObject(lines.map((each) => ({ state: "proven", lines: each })));
  },
);

describe("the ladder", () => {
  test.each([
    ["words", '<a class="x" href="/a">Edit <span>→</span></a>', 'click_link("Edit")'],
    [
      "words in a landmark",
      '<nav><a class="x" href="/a">Edit</a></nav><a href="/b">Edit</a>',
      'within("nav", &click_link(&1, "Edit"))',
    ],
    [
      "words in a row",
      '<ul><li>Kite <a class="x" href="/a">Edit</a></li><li>Atlas <a href="/b">Edit</a></li></ul>',
      'within(~s|li:lexbor-contains("Kite")|, &click_link(&1, "Edit"))',
    ],
    [
      "a test id",
      '<a class="x" data-testid="one" href="/a">Edit</a><a href="/b">Edit all</a>',
      'click_link(~s|[data-testid="one"]|, "Edit")',
    ],
    [
      "an id, for an icon",
      '<a class="x" id="go" href="/a"><svg></svg></a><a href="/b">B</a>',
      'click_link("#go", "")',
    ],
    [
      "no generated id",
      '<a class="x" id="phx-GPMsO4A_K2PRHRJx" href="/a">Edit</a><a hidden href="/b">Edit</a>',
      'click_link(~s|a[href="/a"]|, "Edit")',
    ],
    ["no count", '<a class="x" href="/a">Inbox (3)</a>', 'click_link("Inbox")'],
    [
      "a link that calls itself a button",
      '<a class="x" role="button" href="/a">Go</a>',
      'click_link("Go")',
    ],
    ["a relative link", '<a class="x" href="?page=2">Next</a>', 'visit("/?page=2")'],
  ])("%s", (_, html, expected) => {
    expect(onPage(html).click(".x", { page: "" }).code()).toContain(`|> ${expected}\n`);
  });

  test("a position is the last resort, and is marked", () => {
    const { body, steps } = onPage('<p id="links"><a href="/a">Go</a><a href="/a">Go</a></p>')
      .click("a + a", { page: "" })
      .export();
    expect(body).toMatch(/# Fragile: .*\n\|> .*#links.*nth-/);
    expect(steps[1]).toMatchObject({ state: "proven", reason: expect.stringMatching(/^Fragile/) });
  });

  test("a form's calls share the scope that one of them needs", () => {
    const html =
      form(field("Email", "email"), 'id="magic"') +
      form(field("Email", "a") + field("Code", "b"), 'id="coded"');
    expect(
      onPage(html).fill("[name=a]", "x").fill("[name=b]", "y").click("#coded button", SAVED).code(),
    ).toContain(`|> within("#coded", fn session ->
  session
  |> fill_in("Email", with: "x")
  |> fill_in("Code", with: "y")
  |> click_button("Save")
end)
|> assert_has(`);
  });

  test.each([
    ["a mark", '<label>Name<abbr>*</abbr><input name="x"></label>', 'fill_in("Name *", with: "v")'],
    [
      "a no-break space",
      '<label>First&nbsp;name<input name="x"></label>',
      String.raw`fill_in("First\u00A0name", with: "v")`,
    ],
    [
      "a twin in the same form",
      field("Line", "y", 'value="1"') + field("Line", "x"),
      'fill_in(~s|input[name="x"]|, "Line", with: "v")',
    ],
    ["a day's name", field("Monday", "x"), 'fill_in("Monday", with: "v")'],
    [
      "no text",
      '<label for="x"><svg></svg></label><input id="x" name="x">',
      'fill_in("#x", "", with: "v")',
    ],
    [
      "a text area's content",
      '<label><textarea name="x">old</textarea> Note</label>',
      'fill_in("Note", with: "v", exact: false)',
    ],
  ])("a label with %s", (_, html, expected) => {
    expect(onPage(form(html)).fill("[name=x]", "v").click("button", SAVED).code()).toContain(
      expected,
    );
  });
});

describe("what a form sends", () => {
  const direct = (params) => `|> visit("/")\n|> unwrap(&post(&1, "/save", ${params}))`;

  test("every kind of field has its call", () => {
    const html = form(
      `<label>Kind <select name="kind"><option value="a">A</option><option value="b">B</option></select></label>
      <label>Tags <select name="tags[]" multiple><option value="x">X</option><option value="y">Y</option></select></label>
      ${field("Fast", "speed", 'type="radio" value="fast"')} <input type="hidden" name="on" value="false">
      ${field("On", "on", 'type="checkbox" value="true" checked')} <label>Note <textarea name="note"></textarea></label>
      ${field("File", "file", 'type="file"')}`,
      'enctype="multipart/form-data"',
    );
    const flow = onPage(html)
      .select("select", "B")
      .select("[multiple]", "X", "Y")
      .choose("[type=radio]");
    flow
      .check("[type=checkbox]", false)
      .fill("textarea", 'a\n"#{b}"')
      .upload("[type=file]", "a.txt");
    expect(flow.click("button", SAVED).code()).toContain(String.raw`|> select("Kind", option: "B")
|> select("Tags", option: ["X", "Y"])
|> choose("Fast")
|> uncheck("On")
|> fill_in("Note", with: "a\n\"\#{b}\"")
|> upload("File", sample_file("a.txt", String.duplicate("x", 5)))
|> click_button("Save")`);
  });

  test("Enter is submit", () => {
    expect(
      onPage(form(field("Q", "q")))
        .fill("input", "x")
        .enter("input", SAVED)
        .code(),
    ).toContain("|> submit()");
  });

  test("a field with no label turns the whole form into a request", () => {
    const flow = onPage(
      form(`${field("Name", "user[name]")}<input name="user[nick]" placeholder="Nick">`),
    );
    const { body, steps } = flow
      .fill("input", "Ada")
      .fill("[placeholder]", "ada")
      .click("button", SAVED)
      .export();
    expect(body).toContain(direct('user: %{name: "Ada", nick: "ada"}'));
    expect(steps.map(({ state, lines }) => `${state} ${lines[0]}`)).toEqual([
      "proven 8",
      "proven 9",
      "proven 9",
      "proven 9",
    ]);
  });

  test.each([
    [
      "a box with no hidden partner",
      field("A", "a", 'type="checkbox" value="1" checked') + field("B", "b", 'value="2"'),
      (flow) => flow.check("input", false),
      'b: "2"',
    ],
    [
      "a ticked box with no value",
      field("A", "a", 'type="checkbox" checked'),
      (flow) => flow,
      'a: "on"',
    ],
    [
      "a colour with no label",
      '<input name="a" type="color" value="#112233">',
      (flow) => flow,
      'a: "#112233"',
    ],
    [
      "a text area with lines and no label",
      '<textarea name="a">x\n\ny</textarea>',
      (flow) => flow,
      String.raw`a: "x\n\ny"`,
    ],
    [
      "an option with no value",
      '<label>A <select name="a"><option>x<option>y</select></label>',
      (flow) => flow.select("select", "y"),
      'a: "y"',
    ],
    [
      "a disabled fieldset",
      `<fieldset disabled><input name="a" value="1"></fieldset><input name="b" value="2">`,
      (flow) => flow,
      'b: "2"',
    ],
    [
      "an attribute that breaks the library's selector",
      field("A", "a", 'x-on:input="go"'),
      (flow) => flow.fill("input", "1"),
      'a: "1"',
    ],
  ])("%s takes a direct request", (_, fields, act, params) => {
    expect(
      act(onPage(form(fields)))
        .click("button", SAVED)
        .code(),
    ).toContain(direct(params));
  });

  test("so do a script's value, formaction, and a form with no action", () => {
    const hidden = onPage(form('<input type="hidden" name="zone" value="">'));
    expect(hidden.click("button", { ...SAVED, set: { zone: "UTC" } }).code()).toContain(
      direct('zone: "UTC"'),
    );
    expect(
      onPage(form('<button formaction="/other">Other</button>')).click("button", SAVED).code(),
    ).toContain('post(&1, "/other")');
    expect(
      onPage('<form method="post"><button>Go</button></form>', "/here")
        .click("button", SAVED)
        .code(),
    ).toContain('post(&1, "/here")');
  });

  test("an untouched empty field is filled in where the server can tell", () => {
    const html = form(field("Title", "post[title]") + field("Body", "post[body]"));
    const refused = { page: form('<p class="text-error">can\'t be blank</p>') };
    expect(onPage(html).fill("input", "T").click("button", SAVED).code()).not.toContain("Body");
    expect(
      onPage(html).fill("input", "T").click("button", refused).code(),
    ).toContain(`|> fill_in("Body", with: "")
|> click_button("Save")
|> assert_has(".text-error", text: "can't be blank")`);
    expect(
      onPage(form(field("Q", "q")))
        .click("button", SAVED)
        .code(),
    ).toContain('fill_in("Q", with: "")');
  });

  test("fills are grouped by form, and those never sent are skipped", () => {
    const html = `${form(field("A", "a") + field("C", "c"))}<form action="/b">${field("B", "b")}</form>`;
    const { body, states } = onPage(html)
      .fill("[name=a]", "1")
      .fill("[name=b]", "2")
      .fill("[name=c]", "3")
      .click("button", SAVED)
      .export();
    expect(body).toContain('fill_in("A", with: "1")\n|> fill_in("C", with: "3")');
    expect(states).toEqual(["proven", "proven", "skipped", "proven", "proven"]);
  });

  test("a list's boxes are checked in the order that the browser sends them", () => {
    const html = form(
      ["A", "B"].map((each) => field(each, "tags[]", `type="checkbox" value="${each}"`)).join(""),
    );
    expect(
      onPage(html).check("[value=B]").check("[value=A]").click("button", SAVED).code(),
    ).toContain('check("A")\n|> check("B")');
  });

  test("a fill shows in the code before its form is sent", () => {
    expect(
      onPage(`<h1>New</h1>${form(field("A", "a"))}`)
        .fill("input", "1")
        .code(),
    ).toContain('assert_has("h1", text: "New")\n|> fill_in("A", with: "1")');
  });

  test("a data-method link is clicked, and a script's navigation is a visit", () => {
    const link =
      '<a href="/all" data-to="/all" data-method="delete" data-csrf="__TOKEN__">Clear</a><p>Row</p>';
    expect(onPage(link).click("a", SAVED).code()).toContain('click_link("Clear")');
    expect(
      onPage(link)
        .click("p", { requests: [request("document", "GET", "/row")], page: "" })
        .code(),
    ).toContain('visit("/row")');
  });
});

describe("the assertion", () => {
  const assertionOn = (page, to = "/next") =>
    onPage(form("")).click("button", { to, page }).code().split('click_button("Save")\n')[1];

  test.each([
    ["a heading", "<h1>Thanks</h1>", 'assert_has("h1", text: "Thanks")'],
    [
      "a flash without its id",
      DONE.replace("Done", "Order 1042 was placed with care"),
      'assert_has("#flash-info", text: "was placed with care")',
    ],
    [
      "a flash without its time",
      DONE.replace("Done", "Draft was saved on Dec 21, 2026 at 10:31"),
      'assert_has("#flash-info", text: "Draft was saved on")',
    ],
    [
      "no hidden alert",
      '<div role="alert" hidden>Offline</div><h1>Thanks</h1>',
      'assert_has("h1", text: "Thanks")',
    ],
    [
      "no development notice",
      '<div role="alert" class="alert">See <a href="/dev/mailbox">mail</a></div>',
      'assert_path("/next")',
    ],
  ])("is %s", (_, page, expected) =>
    expect(assertionOn(page).split("\n")[0]).toBe(`|> ${expected}`),
  );

  test("may be a heading that repeats the link to it", () => {
    expect(
      onPage('<a href="/help">Help</a>').click("a", { page: "<h1>Help</h1>" }).code(),
    ).toContain('assert_has("h1", text: "Help")');
  });

  test("is the path, with a wildcard, where the heading holds an id", () => {
    expect(assertionOn("<h1>Post 7</h1>", "/posts/7?tab=info")).toBe(
      '|> assert_path("/posts/*", query_params: %{tab: "info"})',
    );
  });
});
