import { describe, expect, test } from "vitest";
import { DONE, event, onView } from "../flow.ts";

describe("a button that shows only an icon", () => {
  const push = (name) => `phx-click='[["push",{"event":"${name}"}]]'`;
  const sends = (name) => ({ events: [event("click", name, { value: {} })], view: DONE });

  test("is named by the event that it pushes", () => {
    const view = `<button ${push("pin")}><i></i></button><button ${push("archive")}><i></i></button>`;
    const code = onView(view).click("button + button", sends("archive")).code("live-view-test");
    expect(code).toContain('button[phx-click*="archive"]');
  });

  test("or else by its icon", () => {
    const button = (icon) => `<button ${push("vote")}><span class="${icon} w-4"></span></button>`;
    const code = onView(button("hero-arrow-up") + button("hero-arrow-down"))
      .click("button + button", sends("vote"))
      .code("live-view-test");
    expect(code).toContain("button:has(.hero-arrow-down)");
  });
});

test("a hook's payload loses what LiveView put into the dataset", () => {
  const value = { new: 0, phxLoc: "12", to: { group: "cards", phxRefSrc: "phx-GPMsIypwNNzM" } };
  const code = onView('<ul id="cards" phx-hook="Sort"><li>Kite</li></ul>')
    .click("li", { events: [event("hook", "move", { value })], view: DONE })
    .code("live-view-test");
  expect(code).toContain('%{"new" => 0, "to" => %{"group" => "cards"}}');
});

describe("a download from a LiveView", () => {
  const ARCHIVE = '<button phx-click="archive">Archive</button>';

  test.each([
    ["a link", '<a href="/report">Export</a>', "a", 'has_element?(view, ~s|a[href="/report"]|)'],
    [
      "a form",
      '<form method="post" action="/report"><button>Go</button></form>',
      "form button",
      "submit_form",
    ],
  ])("through %s leaves the view running", (_, markup, selector, expected) => {
    const code = onView(markup + ARCHIVE)
      .click(selector, { download: "report.csv", to: "/files/report" })
      .click("[phx-click]", { view: DONE })
      .code("live-view-test");
    expect(code).toContain(expected);
    expect(code).toMatch(/redirected_to.*\n+assert response\(conn, 200\)/);
    expect(code.match(/render_click|live\(/g)).toEqual(["live(", "render_click"]);
  });
});
