// Conformance holds these calls to the real releases. Here each difference is pinned by itself.
import { describe, expect, test } from "vitest";
import { DONE, field, onPage, onView } from "../flow.ts";

const SAVED = { to: "/done", page: DONE };
const form = (fields, rest = 'action="/save" method="post"') =>
  `<form id="f" ${rest}>${fields}<button id="save">Save</button></form>`;

function written(flow, target, libraries) {
  const { code, warnings } = flow.export({ target, libraries });
  expect(warnings).toEqual([]);
  return code;
}

describe("a row named by its text", () => {
  const row = (name) =>
    `<tr><td><span>${name}</span></td><td><a class="${name}" phx-click="buy">Buy</a></td></tr>`;
  const table = `<table><tbody id="toys">${row("Kite")}${row("Ball")}</tbody></table>`;
  const flow = () => onView(table).click(".Ball", { view: table + DONE });

  test.each([
    ["live-view-test", { phoenix_live_view: "1.1.0" }, ':lexbor-contains("Ball")'],
    ["live-view-test", { phoenix_live_view: "1.0.19", floki: "0.38.0" }, ':fl-contains("Ball")'],
    ["live-view-test", { phoenix_live_view: "0.20.17", floki: "0.37.1" }, "Floki.find(selector)"],
    ["live-view-test", { lazy_html: "0.1.6" }, "LazyHTML.query(selector)"],
    ["phoenix-test", { phoenix_test: "0.7.1" }, '&click_link(&1, "#{row(&1, "tr", "Ball")} a"'],
    ["phoenix-test", { phoenix_test: "0.9.1", phoenix_live_view: "1.0.19" }, "|> within_row("],
  ])("%s with %j", (target, libraries, expected) => {
    const code = written(flow(), target, libraries);
    expect(code).toContain(expected);
    expect(code).not.toContain(":contains(");
  });
});

test("before LiveView 1.1.10, a posted form is given all of its values", () => {
  const html = form(`<input type="hidden" name="next" value="/home">${field("A", "a")}`);
  const flow = onView(html).fill("[name=a]", "1").click("#save", SAVED);
  const on = (version) => written(flow, "live-view-test", { phoenix_live_view: version });
  expect(on("1.1.9")).toContain('form("#f", next: "/home", a: "1")');
  expect(on("1.1.10")).toContain('form("#f", a: "1")');
});

test("a form's phx-value is not passed again", () => {
  const html = form(field("A", "a"), 'phx-submit="save" phx-value-kind="note"');
  const plain = () => onView(html).fill("[name=a]", "1").click("#save", { view: DONE });
  const amongFields = plain().edit(({ steps }) =>
    steps.at(-1).effect.events[0].params.push(["kind", "note"]),
  );
  for (const flow of [plain(), amongFields]) {
    expect(flow.code("live-view-test")).toContain('form("#f", a: "1") |> render_submit()');
    expect(flow.code()).toContain('click_button("Save")');
  }
});

test("appended rows are a warning only where LiveViewTest refuses them", () => {
  const flow = onView('<ul id="log" phx-update="append"><li id="a">Started</li></ul>');
  expect(flow.export().warnings).toEqual([expect.stringContaining("Use a stream")]);
  expect(flow.export({ libraries: { phoenix_live_view: "1.0.19" } }).warnings).toEqual([]);
});

test("PhoenixTest's calls take the release's spelling", () => {
  const html = form(
    '<label for="s">Size</label><select id="s" name="s"><option value="s">Small<option value="l">Large</select>',
  );
  const flow = onPage(html)
    .select("select", "Large")
    .click("#save", SAVED)
    .visit("/", { page: html });
  const on = (libraryVersion) => flow.export({ libraryVersion }).body;
  expect(on("0.5.2")).toContain('select("Large", from: "Size")');
  expect(on("0.5.2")).toContain('visit(session.conn, "/")');
  expect(on("0.6.0")).toContain('select("Size", option: "Large")');
});

test("Phoenix 1.7's registration is submitted with what was typed", () => {
  const attributes = 'action="/users/log_in?_action=registered" method="post" phx-submit="save"';
  const html = (value) =>
    form(field("Password", "password", `type="password" ${value}`), attributes);
  const flow = onView(html(""))
    .secret("input", 1, undefined, { view: html('value="__SECRET_1__"') })
    .click("#save", { triggers: true, ...SAVED });
  expect(flow.export().body).toContain("|> submit()");
});

test("PhoenixTest 0.7 cannot fill a text area whose label both holds and names it", () => {
  const html = form('<label for="b">Body <textarea id="b" name="b"></textarea></label>');
  const flow = onPage(html).fill("textarea", "x").click("#save", SAVED);
  expect(flow.export({ libraryVersion: "0.7.1" }).body).not.toContain("fill_in");
  expect(flow.export({ libraryVersion: "0.8.3" }).body).toContain("fill_in");
});

describe("plain calls", () => {
  const fields = `${field("Title", "title")}<label for="b">Body</label><textarea id="b" name="body">x\n\ny</textarea>`;
  const retyped = String.raw`fill_in("Body", with: "x\n\ny")`;

  test("an untouched text area is typed again, so that it keeps its lines", () => {
    const onStatic = onPage(form(fields)).fill("input", "T").click("#save", SAVED);
    const live = form(fields, 'phx-change="validate" phx-submit="save"');
    const onLive = onView(live).fill("input", "T").click("#save", { view: DONE });
    for (const code of [onStatic.code(), onLive.code()]) {
      expect(code).toContain(retyped);
      expect(code).not.toContain("unwrap");
    }
  });

  test("a note says what the markup lacks", () => {
    const { steps } = onPage(form('<input name="a">'))
      .fill("input", "1")
      .click("#save", { to: "/done", page: '<a href="/posts"><svg></svg></a>' })
      .click("a", { page: DONE })
      .export();
    expect(steps[1]).toMatchObject({ state: "proven", reason: expect.stringContaining("<label>") });
    expect(steps[3]).toMatchObject({ state: "proven", reason: expect.stringContaining("sr-only") });
  });
});
