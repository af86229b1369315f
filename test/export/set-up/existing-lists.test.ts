import { describe, expect, test } from "vitest";
import { exportIn, project, schema } from "../facts.ts";
import { event, onView } from "../flow.ts";

const boat = schema("Boat", {
  name: "string",
  berths: "integer",
  harbour_id: { parent: "Harbour" },
  position: { type: "integer", uncast: true },
});
const facts = project([boat, schema("Harbour", { name: "string", slug: "string" })]);
const NAMES = { 1: "Albatross", 2: "Gannet", 3: "Curlew", 4: "Petrel" };
const card = (id) => `<a id="boats-${id}" href="/boats/${id}"><h2>${NAMES[id]}</h2></a>`;
const cards = (...ids) => `<div id="boats" phx-update="stream">${ids.map(card).join("")}</div>`;

/** A button that asks for other rows. */
function asking(name, value, before, after) {
  const button = `<button phx-click="${name}" phx-value-by="${value}">Go</button>`;
  const flow = onView(button + cards(...before), "/boats");
  return exportIn(facts, flow.click("button", { view: button + cards(...after) }));
}

describe("a filter", () => {
  const form = `<form id="find" phx-change="filter"><input name="q"><input name="sort_by">
    <select name="harbour"><option value="">Any<option value="old-quay">Old Quay</select></form>`;
  const list = () => onView(form + cards(1, 2, 3), "/boats");

  test("is no sort, though its form has a field for one", () => {
    const { code, warnings } = exportIn(
      facts,
      list().fill("input", "gan", { view: form + cards(2) }),
    );
    expect(warnings).toEqual([]);
    expect(code).toMatch(/assert has[^)]*"Gannet"\) refute has[^)]*"Albatross"/);
  });

  test("by a parent's slug makes that parent, and ties one row to it", () => {
    const flow = list().select("select", "Old Quay", { view: form + cards(3) });
    const { code, warnings } = exportIn(facts, flow);
    expect(warnings).toEqual([]);
    expect(code).toContain('boat_fixture(name: "Curlew", harbour_id: harbour.id)');
    expect(code).toContain('boat_fixture(name: "Albatross")');
    expect(code).toMatch(/harbour: \S*harbour.slug/);
  });

  test("by a child's name makes that child, and asserts no other text of the first page", () => {
    const flag = (name) =>
      `<a phx-click="click-flag" phx-value-flag-name="${name}"><b>${name}</b></a>`;
    const flags = `<p>Oskar</p>${flag("Red")}${flag("Blue")}${form}`;
    const withFlags = project([
      boat,
      schema("Flag", { name: "string", boat_id: { parent: "Boat" } }),
    ]);
    const flow = onView(flags + cards(1, 2), "/boats").click("a", { view: flags + cards(2) });
    expect(exportIn(withFlags, flow).code).toMatch(
      /boat = boat_fixture\(name: "Gannet"\) flag_fixture\(name: "Red", boat_id: boat.id\)/,
    );
    const search = onView(flags + cards(1, 2), "/boats").fill("input", "gan", {
      view: flags + cards(2),
    });
    expect(exportIn(withFlags, search).code).not.toContain("Oskar");
  });

  test("warns if no page showed what it goes by", () => {
    expect(asking("filter", "seetuechtig", [1, 2], [2]).warnings).toEqual([
      expect.stringContaining("cannot tell which field this filter uses"),
    ]);
  });

  test("that finds nothing has a record to leave out, and asserts its message", () => {
    const flow = onView(form, "/boats").fill("input", "raft", {
      view: `${form}<p>No boats found</p>`,
    });
    expect(exportIn(facts, flow).code).toMatch(/^boat_fixture\(\).*"No boats found"\)$/);
  });
});

describe("an order", () => {
  test("is asserted of two rows that changed places, even below the first", () => {
    const { code, warnings } = asking("sort", "name", [1, 2, 3], [1, 3, 2]);
    expect(warnings).toEqual([]);
    expect(code).toContain('boat = boat_fixture(name: "Curlew")');
    expect(code).toContain('"#boats-#{boat.id} ~ a", "Gannet"');
  });

  test("by a value that no page showed gets values that give it", () => {
    const { code, warnings } = asking("sort", "berths_desc", [1, 2], [2, 1]);
    expect(warnings).toEqual([]);
    expect(code).toMatch(/"Albatross", berths: 1\).*"Gannet", berths: 2\)/);
  });

  test.each([
    ["sort", "newest", [1, 2, 3], [3, 2, 1]],
    ["next_page", "", [4, 3, 2], [1]],
  ])("by age backdates the older row: %s", (...args) => {
    const { code, warnings } = asking(...args);
    expect(warnings).toEqual([]);
    expect(code).toMatch(/"Albatross"\) \w+ \|> Ecto.Changeset.change\(inserted_at: ~U\[2020/);
    expect(code).toMatch(/assert has[^)]*"Albatross"/);
  });

  test.each([
    ["sort", "beliebt", [1, 2, 3], [2, 1, 3]],
    ["next_page", "", [2, 4], [1, 3]],
  ])("that nothing explains warns: %s", (...args) => {
    expect(asking(...args).warnings).toEqual([expect.stringContaining("this order depends on")]);
  });
});

describe("a drag that the server does not draw", () => {
  const item = (id) => `<li id="boats-${id}" data-id="${id}">${NAMES[id]}</li>`;
  const list = (id, ...ids) => `<ul id="${id}" phx-hook="Sort">${ids.map(item).join("")}</ul>`;
  const dragged = (to, value) =>
    onView(list("afloat", 1, 2, 3) + list("ashore", 4), "/boats").drag("#boats-3", to, {
      events: [event("hook", "moved", { value: { id: "3", ...value } })],
    });

  test("has the rows before it, and its order is asserted after a fresh load", () => {
    const { code, warnings } = exportIn(facts, dragged("#boats-1", { old: 2, new: 0 }));
    expect(warnings).toEqual([]);
    expect(code).toMatch(/"Albatross"\).*"Gannet"\).*"Curlew"\)/);
    expect(code).toMatch(
      /render_hook.* live\(conn, ~p"\/boats"\) assert [^)]* ~ li", "Albatross"\)$/,
    );
  });

  test("into another list is asserted there", () => {
    const { code } = exportIn(facts, dragged("#ashore", { to: "ashore" }));
    expect(code).toMatch(/~p"\/boats"\) assert has_element\?\(view, "#ashore li", "Curlew"\)$/);
  });
});

test("a deleted row is gone, in a list that only repeats its markup", () => {
  const row = (id) =>
    `<div><b>${NAMES[id]}</b><button phx-click="delete_boat" phx-value-id="${id}">Delete</button></div>`;
  const flow = onView(row(1) + row(2) + row(3), "/boats").click('[phx-value-id="2"]', {
    view: row(1) + row(3),
  });
  expect(exportIn(facts, flow).code).toMatch(
    /refute has[^)]*"Gannet"\) assert has[^)]*"Albatross"/,
  );
});

describe("a count of records that no page showed", () => {
  const page = (count, label = "Launch") =>
    `<p>Boats: <b>${count}</b></p><button phx-click="launch">${label}</button>`;
  const counting = (from, label) =>
    exportIn(
      facts,
      onView(page(from, label), "/").click("button", { view: page(from + 1, label) }),
    );

  test("is asserted only if it began at zero", () => {
    expect(counting(0).code).toContain('"b", "1"');
    expect(counting(12).code).not.toContain("13");
    expect(counting(12).warnings).toHaveLength(1);
  });

  test("on a button warns", () => {
    expect(counting(0, "Launch 3 boats").warnings[0]).toContain("This button counts boat rows");
  });
});

test("a page's arrival is not asserted by what every page shows", () => {
  const nav = '<nav><a href="/b" data-phx-link="redirect">Fleet</a></nav>';
  const button = '<button phx-click="hail">Hail</button>';
  const code = onView(nav + button)
    .click("a", { view: nav + button })
    .click("button", { view: `${nav}<p>Ahoy</p>` })
    .code("live-view-test");
  expect(code).not.toMatch(/assert.*Fleet/);
});
