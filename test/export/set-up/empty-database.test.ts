import { describe, expect, test } from "vitest";
import { secretsOf } from "../../../src/analysis/secrets.ts";
import { analyzeSteps } from "../../../src/analysis/steps.ts";
import { DONE, field, onPage, onView } from "../flow.ts";

const row = ([id, name]) =>
  `<tr><td>${name}</td><td>2026-01-02</td><td><a href="/posts/${id}">Show</a><a class="edit-${id}" href="/posts/${id}/edit">Edit</a></td></tr>`;
const list = (
  ...rows
) => `<form action="/posts" method="post">${field("Title", "post[title]")}<button>Add</button></form>
  <table><thead><tr><th>Title</th></tr></thead><tbody>${rows.map(row).join("")}</tbody></table>`;
const created = (before, added) =>
  onPage(list(...before), "/posts")
    .fill("input", added[1])
    .click("button", { to: "/posts", page: list(...before, added) });

describe("records", () => {
  test("a created row is found by its text, and its path takes a wildcard", () => {
    expect(
      created([[1, "Atlas"]], [42, "Kite"])
        .click(".edit-42", { page: "<h1>Post 42</h1>" })
        .code(),
    ).toContain(
      '|> within(~s|tr:has(:lexbor-contains("Kite"))|, &click_link(&1, "Edit"))\n|> assert_path("/posts/*/edit")',
    );
  });

  test("a row whose text is part of another's is told from it", () => {
    expect(
      created([[1, "Kite string"]], [42, "Kite"])
        .click(".edit-42", { page: "" })
        .code(),
    ).toContain(':not(:has(:lexbor-contains("Kite string")))');
  });

  test("a row whose text has several lines is found by the longest", () => {
    const flow = created([[1, "Atlas"]], [42, "Box  kite, red"]);
    expect(flow.click(".edit-42", { page: "" }).code()).toContain('lexbor-contains("kite, red")');
  });

  test("a twin that an earlier recording left behind does not matter", () => {
    expect(
      created([[1, "Kite"]], [42, "Kite"])
        .click(".edit-42", { page: "" })
        .code(),
    ).toContain('lexbor-contains("Kite"))|');
  });

  test("a position among existing rows is a warning", () => {
    const rows = `<table>${row([1, "Atlas"])}${'<tr><td><a href="/more">More</a></td></tr>'.repeat(2)}</table>`;
    expect(onPage(rows).click("tr:last-child a", { page: "" }).export().warnings[0]).toContain(
      "Only its position",
    );
  });

  test("a row that the flow did not create is named in one warning", () => {
    const page = list([1, "Atlas"], [2, "Kite"]);
    const { warnings } = onPage(page, "/posts")
      .click(".edit-2", { page })
      .click(".edit-2", { page })
      .export();
    expect(warnings).toEqual([
      expect.stringMatching(/needs an existing post, "Kite".* Export inside your project/),
    ]);
  });

  test("so do an address, an option and a later page that depend on existing records", () => {
    expect(onPage("", "/categories/7").export().warnings[0]).toContain("in place of 7.");
    const select =
      '<form><label>Tag <select name="post[tag_id]"><option value="3">Toys</option></select></label></form>';
    expect(onPage(select).select("select", "Toys").export().warnings[0]).toContain(
      'an existing tag, "Toys"',
    );
    const paged = onPage(
      `${list([1, "Atlas"])}<a id="next" href="/posts?page=2">Next</a>`,
      "/posts",
    );
    expect(paged.click("#next", { page: "" }).export().warnings[0]).toContain(
      "only with enough records",
    );
  });

  test("a created record's address is reached by a link to it, or by an id read from the page", () => {
    expect(created([], [42, "Kite"]).visit("/posts/42", { page: "" }).code()).toContain(
      'click_link("Show")',
    );
    const flow = created([], [42, "Kite"]).visit("/posts/42/history", { page: "" });
    for (const target of ["phoenix-test", "live-view-test"]) {
      expect(flow.code(target)).toMatch(
        /post_id =\s+id_in\(\s*attribute\(.*"\/posts\/#\{post_id\}\/history"/s,
      );
      expect(flow.code(target)).not.toContain("42");
    }
  });

  test("a deleted row whose text is part of another's is refuted exactly", () => {
    const items = (...names) =>
      names.map((name) => `<li><b>${name}</b><i phx-click="drop">Drop</i></li>`).join("");
    const flow = onView(items("Kite", "Kite string")).click("i", { view: items("Kite string") });
    expect(flow.code()).toContain('refute_has("b", text: "Kite", exact: true)');
    expect(flow.code("live-view-test")).toContain('refute has_element?(view, "b", ~r/^Kite$/)');
  });

  test("a deleted row is refuted", () => {
    const item =
      '<li id="tasks-9">Milk <button phx-click="delete" phx-value-id="9">Remove</button></li>';
    const view = (items) =>
      `<form id="f" phx-submit="save">${field("Task", "task")}</form><ul id="tasks">${items}</ul>`;
    const flow = onView(view(""))
      .fill("input", "Milk")
      .enter("input", { view: view(item) });
    expect(flow.click("button", { view: view("") }).code()).toContain(
      'click_button("Remove")\n|> refute_has("#tasks li", text: "Milk")',
    );
  });
});

const MENU =
  '<ul><li>ada@example.com</li><li><a href="/users/log-out" data-method="delete">Log out</a></li></ul>';
const password = (label, name, hint = "") =>
  field(label, name, `type="password" autocomplete="${hint}"`);
const login = (id = "login", action = "/users/log-in") =>
  `<form id="${id}" action="${action}" method="post">${field("Email", "user[email]")}${password("Password", "user[password]")}<button>Log in</button></form>`;
const REGISTER = `<form action="/users/register" method="post">${field("Email", "user[email]")}${password("Password", "user[password]", "new-password")}<button>Register</button></form>`;
const WELCOME = { to: "/", page: DONE };
const attempt = (flow, number, reply, secret?) =>
  flow
    .fill("input", "ada@example.com")
    .secret("[type=password]", number, secret)
    .click("button", reply);

describe("accounts", () => {
  test("a recording that starts logged in gets the setup, and never asserts that email", () => {
    const page = `${MENU}<h1>ada@example.com</h1><form action="/invite" method="post">${field("To", "to")}<button>Go</button></form>`;
    const flash = DONE.replace("Done", "We wrote a letter to ada@example.com.");
    const { code, warnings } = onPage(page)
      .fill("input", "ada@example.com")
      .click("button", { to: "/", page: flash })
      .export();
    expect(warnings).toEqual([]);
    expect(code).toContain(
      'setup :register_and_log_in_user\n\n  test "flow", %{conn: conn, user: user} do',
    );
    expect(code).toContain("with: user.email");
    expect(code).not.toContain("ada@");
  });

  test("the recording can say otherwise", () => {
    const says = (page, loggedIn) =>
      onPage(page)
        .edit((recording) => Object.assign(recording, { loggedIn }))
        .export().code;
    expect(says(MENU, false)).not.toContain("setup");
    expect(says("", true)).toContain("setup :register_and_log_in_user");
  });

  test("a generated login uses the generated fixtures", () => {
    const { code, warnings } = attempt(onPage(login("login_form_password")), 1, WELCOME).export({
      module: "ShopWeb",
    });
    expect(warnings).toEqual([]);
    expect(code).toContain("import Shop.AccountsFixtures");
    expect(code).toContain(
      'password = valid_user_password()\n    set_password(user_fixture(email: "ada@example.com"))',
    );
  });

  test("any other login reads its password from the environment, and names the account", () => {
    const { body, warnings } = attempt(onPage(login()), 1, WELCOME).export();
    expect(body).toMatch(
      /^password = System.fetch_env!\("PIPEWRIGHT_PASSWORD"\)\n\n.*with: password\)/s,
    );
    expect(warnings).toEqual([expect.stringContaining("no account for ada@example.com")]);
  });

  test("a refused password is made up, and the accepted one keeps the plain name", () => {
    const flow = attempt(attempt(onPage(login()), 1, { page: login() }), 2, WELCOME);
    expect([...secretsOf(analyzeSteps(flow.recording))]).toEqual([
      ["__SECRET_2__", { name: "password", env: "PIPEWRIGHT_PASSWORD" }],
      [
        "__SECRET_1__",
        expect.objectContaining({ name: "wrong_password", madeUp: expect.any(String) }),
      ],
    ]);
  });

  test("an account that the flow creates needs nothing from outside", () => {
    const tooShort = {
      page: REGISTER.replace(
        "<button",
        '<p class="error">should be at least 12 character(s)</p><button',
      ),
    };
    const refused = attempt(onPage(REGISTER), 1, tooShort, { name: "PASSWORD", short: true });
    const body = attempt(
      attempt(refused, 2, { to: "/users/log-in", page: login() }),
      2,
      WELCOME,
    ).code();
    expect(body).toMatch(/^short_password = ".{1,5}"\npassword = ".{12,}"\n/);
    expect(body).toContain('text: "should be at least 12 character(s)"');
    expect(body).not.toMatch(/fetch_env|fixture/);
  });

  test("a secret's variable is always a valid and free name", () => {
    const html = `<form>${password("End", "a")}${password("2FA", "b")}</form>`;
    const body = onPage(html)
      .secret("[name=a]", 1, { name: "END" })
      .secret("[name=b]", 2, { name: "2FA" })
      .code();
    expect(body).toContain(
      'end_2 = System.fetch_env!("PIPEWRIGHT_END")\nsecret_2fa = System.fetch_env!("PIPEWRIGHT_2FA")',
    );
  });

  test("a link from the mailbox is taken from the test's own email", () => {
    const html = `<form id="login_form_magic" action="/users/log-in" method="post">${field("Email", "user[email]")}<button>Mail me</button></form>`;
    const { body, states } = onPage(html)
      .fill("input", "ada@example.com")
      .click("button", { to: "/", page: `${DONE}<a href="/dev/mailbox">mailbox</a>` })
      .click("a", { page: '<a href="/users/log-in/__TOKEN__">link</a>' })
      .click("a", { page: "<h1>Welcome</h1>" })
      .export();
    expect(states).toEqual(["proven", "proven", "proven", "skipped", "proven"]);
    expect(body).toMatch(
      /^user_fixture\(email: "ada@example.com"\).*visit\(emailed_link\("\/users\/log-in\/"\)\)/s,
    );
  });

  test("a token that no step had sent is a warning", () => {
    expect(onPage("", "/users/log-in/__TOKEN__").export().warnings[0]).toContain(
      "No earlier step sends the email",
    );
  });
});
