import { describe, expect, test } from "vitest";
import { fieldErrorsIn, flashesIn, isErrorFlash } from "../../../src/analysis/pages/content.ts";
import { documentTree } from "../../../src/html/parse.ts";
import { childElements } from "../../../src/html/tree.ts";
import { field, onView } from "../flow.ts";

const rootOf = (html) => childElements(documentTree(html))[0];
const ICON = '<span class="hero-exclamation-circle-mini h-5"></span>';
const error = (text) => `<p class="mt-3 text-rose-600">${ICON} ${text}</p>`;
const flash = (key, title, text) =>
  `<div id="flash" role="alert" phx-click='[["push",{"event":"lv:clear-flash","value":{"key":"${key}"}}]]'><p>${title}</p><p>${text}</p></div>`;

describe("pages in the manner of Phoenix 1.7", () => {
  test("a red paragraph is an error with an icon or beside a field, and not otherwise", () => {
    const root = rootOf(`<form>
      ${error("Check the errors below.")}
      <div><label>Name <span class="text-red-500">*</span></label><input name="name">
        <p class="text-red-600">is too short</p></div>
      <p class="text-red-600">This cannot be undone.</p><button>Save</button></form>`);
    const texts = fieldErrorsIn(root).map(({ text }) => text);
    expect(texts).toEqual(["Check the errors below.", "is too short"]);
  });

  test.each([
    ["info", "Success!", "Saved", false],
    ["error", "Error!", "No", true],
  ])("a flash for %s is known by its key, and not by its title", (key, title, text, isError) => {
    const flashes = flashesIn(rootOf(flash(key, title, text)));
    expect(flashes.map((each) => [each.text, isErrorFlash(each)])).toEqual([[text, isError]]);
  });

  test.each([
    ["/users/register", "/users/log_in?_action=registered"],
    ["/users/register", "/users/log_in"],
    ["/welcome", "/users/log_in?_action=registered"],
  ])("registering at %s is no login, though it posts to %s", (path, action) => {
    const fields =
      field("Email", "user[email]") + field("Password", "user[password]", "type=password");
    const view = `<form id="new" method="post" action="${action}" phx-submit="save">${fields}<button>Go</button></form>`;
    const { body, warnings } = onView(view, path)
      .fill("input", "ann@example.com")
      .secret("[type=password]", 1)
      .click("button", { triggers: true, to: "/", page: flash("info", "Success!", "Welcome") })
      .export({ target: "live-view-test" });
    expect(warnings).toEqual([]);
    expect(body).not.toMatch(/user_fixture|PIPEWRIGHT_/);
    expect(body).toContain("follow_trigger_action");
  });
});

test.each([
  ["1.0.19", 0],
  ["1.1.0", 1],
])("two flashes with one id matter under LiveView %s: %i", (version, count) => {
  const project = {
    libraries: { phoenix_live_view: version },
    testCases: [],
    repos: [],
    routes: [],
    schemas: [],
    makers: [],
    helpers: [],
    scopes: [],
  };
  const flow = onView(flash("info", "Success!", "Bye") + flash("error", "Error!", "Log in"));
  const { warnings } = flow.export({ target: "live-view-test", project });
  expect(warnings.filter((each) => each.includes("two elements"))).toHaveLength(count);
});
