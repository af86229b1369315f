// The events are those of live_select 1.7, each on the step during which the browser sent it.
import { expect, test } from "vitest";
import { DONE, event, onView } from "../flow.ts";

function view(options, [label, value] = ["", ""], name = "city") {
  const list = options.map((text, index) => `<li><div data-idx="${index}">${text}</div></li>`);
  return `<form id="trip" phx-change="validate" phx-submit="save">
    <div id="picker" phx-hook="LiveSelect" data-field="trip_city" data-phx-component="1">
      <div><input type="text" name="city_text_input" value="${label}" phx-change="change" phx-target="1"></div>
      <input type="hidden" name="${name}" value="${value}"><ul>${list.join("")}</ul>
    </div><button>Save</button></form>`;
}

const hook = (name, value) => event("hook", name, { value, component: 1 });
const key = (name) => hook("keydown", { key: name });
const search = [
  key("ControlLeft"),
  event("change", "change", { params: [], field: "city_text_input", component: 1 }),
  hook("change", { text: "Ber" }),
  event("hook", "live_select_change", { value: { id: "picker", field: "trip_city", text: "Ber" } }),
];
const changed = (field) => event("change", "validate", { params: [[field, "7"]], field });
const offered = (name) => view(["Bern", "Berlin"], undefined, name);
const chosen = (name) => view([], ["Berlin", "7"], name);

const byMouse = (name = "city") =>
  onView(view([], undefined, name))
    .click("[type=text]", { events: [event("focus", "focus", { component: 1 })] })
    .fill("[type=text]", "Ber", {
      events: [...search, hook("option_click", { idx: "1" })],
      view: offered(name),
    })
    .click('[data-idx="1"]', { events: [changed(name)], view: chosen(name) });

const byKeys = () =>
  onView(view([]))
    .fill("[type=text]", "Ber", { events: search, view: offered() })
    .press("[type=text]", "ArrowDown", { events: [key("ArrowDown"), key("ArrowDown")] })
    .press("[type=text]", "Enter", { events: [key("Enter"), changed("city")], view: chosen() });

test.each([
  ["the mouse", byMouse],
  ["the keyboard", byKeys],
])("a choice with %s is one call, by its label", (_, flow) => {
  for (const target of ["phoenix-test", "live-view-test"]) {
    const body = flow().click("button", { view: DONE }).code(target);
    expect(body.match(/live_select\(.*/g)).toEqual([
      expect.stringContaining('"#trip", "trip_city", type: "Ber", choose: "Berlin")'),
    ]);
    expect(body).not.toMatch(/render_hook|render_change|"7"/);
  }
});

test("an option that is a record is a requirement", () => {
  const { warnings } = byMouse("city_id").click("button", { view: DONE }).export();
  expect(warnings).toEqual([expect.stringContaining("existing city")]);
});
