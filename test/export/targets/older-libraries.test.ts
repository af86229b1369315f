import { describe, expect, test } from "vitest";
import { exportRecordings } from "../../../src/export/index.ts";
import { documentTree } from "../../../src/html/parse.ts";
import { queryAll } from "../../../src/html/query.ts";
import { addressOf } from "../../../src/recording/pages/address.ts";
import { formatElixir } from "../../support/elixir.ts";
import { DONE, field, onPage, onView, request } from "../flow.ts";

const HTTP_ONLY = ["conn-test", "phoenix-integration", "test-dispatch", "html-driver"];
const FORM = `<form id="post-form" action="/posts" method="post">
  <input id="post_title" name="post[title]"> <button>Save</button></form>`;
const saved = (form = FORM, page = DONE) =>
  onPage(form).fill("input", "Kite").click("button", { to: "/posts", page });
const next = { page: "<h1>Next</h1>" };

test.each([
  ["conn-test", 'conn = post(conn, "/posts", post: %{title: "Kite"})'],
  ["phoenix-integration", '|> follow_form(%{post: %{title: "Kite"}})'],
  ["test-dispatch", '|> submit_form(%{title: "Kite"}, :post)\n  |> follow_redirect()'],
  ["html-driver", '|> Form.new("#post-form")\n  |> Form.fill(post: %{title: "Kite"})'],
  [
    "phoenix-test-0.2",
    '|> fill_form("#post-form", post: %{title: "Kite"})\n|> click_button("Save")',
  ],
])("%s submits a form in its own words", (target, code) => {
  expect(saved().code(target)).toContain(code);
});

test.each([
  ["phoenix-integration", '|> post("/posts"'],
  ["test-dispatch", '|> post("/posts"'],
  ["html-driver", 'Form.uncheck("keep")'],
  ["phoenix-test-0.2", '|> request(&post(&1, "/posts"'],
])("%s goes round a box that its form call cannot untick", (target, code) => {
  const form = `<form action="/posts" method="post">${field("Name", "name")}
    <input type="checkbox" name="keep" value="1" checked><button>Save</button></form>`;
  const flow = onPage(form).check("[name=keep]", false).click("button", { to: "/", page: DONE });
  expect(flow.code(target)).toContain(code);
});

describe("where the first match wins", () => {
  test.each([
    ["a longer text", '<a href="/all">Edit all</a>'],
    ["a template", '<template><a href="/other">Edit</a></template>'],
  ])("a link after %s is not named by its text", (_name, before) => {
    const flow = onPage(`${before}<a class="it" href="/one">Edit</a>`).click(".it", next);
    expect(flow.code("phoenix-integration")).toContain('follow_link("/one")');
  });

  test("the driver would take this text for a selector", () => {
    const flow = onPage('<main></main><a href="/one">main</a>').click("a", next);
    expect(flow.code("html-driver")).toContain('Link.new(~s|a[href="/one"]|)');
  });
});

describe.each(HTTP_ONLY)("%s on a LiveView", (target) => {
  test("warns of an event, and of the fields that it carried", () => {
    const form = `<form phx-submit="save">${field("Name", "name")}<button>Save</button></form>`;
    const { states, body } = onView(form)
      .fill("input", "Ada")
      .click("button", { view: DONE })
      .export({ target });
    expect(states).toEqual(["proven", "warning", "warning"]);
    expect(body.match(/WARNING.*"save"/g)).toHaveLength(1);
    expect(body).not.toContain("Done");
  });

  test("follows a live link with a request, and asserts nothing that it has not seen", () => {
    const link = '<a href="/next" data-phx-link="redirect">Next</a>';
    const code = onView(link).click("a", { view: "<h1>Connected</h1>" }).code(target);
    expect(code).toContain('"/next"');
    expect(code).not.toContain("Connected");
  });
});

describe("conn-test", () => {
  const errorPage = (name) => `<title>${name} at GET /posts/9</title>`;
  const missing = (name) =>
    onPage('<a href="/posts/9">Go</a>').click("a", { status: 404, page: errorPage(name) });

  test("expects an error as the test will meet it", () => {
    expect(missing("Ecto.NoResultsError").code("conn-test")).toContain(
      'assert_error_sent(404, fn ->\n  get(conn, "/posts/9")\nend)',
    );
    expect(missing("Phoenix.Router.NoRouteError").code("conn-test")).toContain(
      'assert response(get(conn, "/posts/9"), 404)',
    );
  });

  test("reads a script's answer as JSON", () => {
    const sent = { body: '{"on":true}', status: 201, contentType: "application/json" };
    const flow = onPage("<button>Go</button>").click("button", {
      requests: [request("fetch", "POST", "/api", sent)],
    });
    expect(flow.code("conn-test")).toContain(
      'post(conn, "/api", %{"on" => true})\nassert json_response(conn, 201)',
    );
  });

  test.each([
    ["assert-html", "AssertHTML", 'assert_html("#flash-info", match: "Done")'],
    ["html-assertion", "HTMLAssertion", 'assert_select("#flash-info", match: "Done")'],
  ])("asserts on elements with %s", (assertions, module, call) => {
    const { code } = saved().export({ target: "conn-test", assertions });
    expect(code).toContain(`use ${module}\n`);
    expect(code).toContain(call);
  });

  test("refuses assertions that it does not know", () => {
    expect(() => saved().export({ target: "conn-test", assertions: "x" })).toThrow(/assert-html/);
  });
});

test("TestDispatch clicks a link that has a test selector in the email itself", () => {
  const flow = saved()
    .visit("/dev/mailbox", { page: '<a test-selector="confirm" href="/confirm/__TOKEN__">Yes</a>' })
    .click('[test-selector="confirm"]', next);
  expect(flow.code("test-dispatch")).toContain(
    '|> receive_mail(newest_mail())\n  |> click_link("confirm")',
  );
});

test("PhoenixTest 0.2 asserts a query, and warns of another release", () => {
  const flow = onPage('<form action="/find"><input name="q"></form>')
    .fill("input", "kite")
    .enter("input", { page: "" });
  expect(flow.code("phoenix-test-0.2")).toContain(
    'submit_form(~s|form[action="/find"]|, q: "kite")',
  );
  const linked = onPage('<a href="/find?q=kite">Go</a>').click("a", { page: "" });
  expect(linked.code("phoenix-test-0.2")).toContain(
    'assert_path("/find", query_params: %{q: "kite"})',
  );
  const { warnings } = flow.export({ target: "phoenix-test-0.2", libraryVersion: "0.11.1" });
  expect(warnings).toEqual([expect.stringContaining("Export for phoenix-test")]);
});

describe.each([...HTTP_ONLY, "phoenix-test-0.2"])("%s with notes", (target) => {
  const page = `${DONE}<ul id="list"><li>Kite</li><li>Lamp</li></ul>`;
  const check = (kind, selector, expected) => {
    const [element] = queryAll(documentTree(`<!DOCTYPE html><body>${page}`), selector);
    const picked = { tag: element.name, name: "", node: addressOf(element), selectors: [selector] };
    return { kind, target: picked, expected };
  };

  test("writes comments, checks and the chosen suggestions", () => {
    const flow = saved(FORM, page).edit(({ steps: [, fill, save] }) => {
      fill.comment = "A short title";
      save.suggested = { "appeared Done": false };
      save.checks = [check("count", "li", "2"), check("text", "li", "Absent")];
    });
    const { body, steps } = flow.export({ target });
    expect(body).toContain("# A short title");
    expect(body).not.toContain("Done");
    expect(body).toMatch(/"#list > li".*2/);
    expect(steps[2].checks.map(({ state }) => state)).toEqual(["proven", "warning"]);
  });

  test("puts several recordings in one module", async () => {
    const { code } = exportRecordings([saved().recording, saved().recording], { target });
    expect(code.match(/^ {2}test /gm)).toHaveLength(2);
    expect(await formatElixir([code])).toEqual([code]);
  });
});

test.each(["html-driver", "phoenix-test-0.2", "phoenix-integration"])(
  "%s takes a chosen selector",
  (target) => {
    const flow = onPage('<a id="go" href="/next">Next</a>').click("a", next);
    flow.edit(({ steps }) => Object.assign(steps[1], { selector: "#go" }));
    expect(flow.code(target)).toContain('"#go"');
  },
);
