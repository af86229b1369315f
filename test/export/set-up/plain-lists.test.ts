// Lists whose markup has no table and no telling id, in a project that is known.
import { expect, test } from "vitest";
import { DONE, event, onView } from "../flow.ts";

const schema = (name, source, fields, parent?) => ({
  module: `Shop.${name}`,
  source,
  primaryKey: ["id"],
  fields: [
    { name: "id", type: "id", generated: true },
    ...Object.entries(fields).map(([name, type]) => ({ name, type })),
    ...(parent ? [{ name: "trip_id", type: "id", parent }] : []),
  ],
  associations: [],
});
const route = (path) => ({
  method: "GET",
  path,
  module: "ShopWeb.Live",
  live: true,
  pipelines: [],
  onMount: [],
});
const project = {
  libraries: {},
  testCases: [],
  repos: [{ module: "Shop.Repo" }],
  routes: ["/trips/:id", "/trips/:trip_id/legs/:id"].map(route),
  schemas: [
    schema("Trip", "trips", { name: "string" }),
    schema("TripLeg", "trip_legs", { from: "date", to: "date" }, "Shop.Trip"),
    schema("Task", "tasks", { title: "string" }, "Shop.Trip"),
  ],
  makers: [],
  helpers: [],
  scopes: [],
};
function codeOf(flow, facts = project) {
  const { body, warnings } = flow.export({ target: "live-view-test", project: facts });
  expect(warnings).toEqual([]);
  return body;
}

const leg = (id, dates, cost) =>
  `<a href="/trips/3/legs/${id}" data-phx-link="redirect"><h3>${dates}</h3><p>Cost ${cost}</p></a>`;
const LEGS = `<h1>Alps</h1><div>
  ${leg(7, "2031-05-01 to 2031-05-04", "paid")}${leg(8, "2031-05-05 to 2031-05-09", "open")}
  <div><button phx-click="extend">One more</button></div></div>`;

test("a card that is one link is a row, found by its address and made with its dates", () => {
  const code = codeOf(onView(LEGS, "/trips/3").click("a + a", { view: "<h1>Leg</h1>" }));
  expect(code).toMatch(/%Shop.TripLeg\{\s*from: ~D\[2031-05-05\],\s+to: ~D\[2031-05-09\]/);
  expect(code).toMatch(
    /element\(~s\|a\[href="\/trips\/#\{trip.id\}\/legs\/#\{trip_leg.id\}"\]\|\)/,
  );
});

test("a button among the rows gets one row, since an empty list may lack the button", () => {
  const code = codeOf(onView(LEGS, "/trips/3").click("button", { view: DONE }));
  expect(code.match(/%Shop.TripLeg/g)).toHaveLength(1);
});

const push = (name, id) => `phx-click='[["push",{"event":"${name}","value":{"id":${id}}}]]'`;
const task = (id, title) => `<div id="tasks-row-3-${id}" data-id="${id}">
  <form phx-submit="save" phx-value-id="${id}"><input type="text" name="task[title]" value="${title}">
  <button type="button" ${push("finish", id)}></button><button type="button" ${push("drop", id)}></button></form></div>`;
const BLANK =
  '<div id="tasks-row-3-"><form phx-submit="save"><input type="text" name="task[title]"></form></div>';
const tasks = (...rows) =>
  `<h1>Alps</h1><div id="tasks-3" phx-update="stream">${rows.join("")}</div>`;
const finishes = (id) => ({ events: [event("click", "finish", { value: { id } })], view: DONE });

test("the number in a stream's id is its owner's, and a row's record is in its data-id", () => {
  const flow = onView(tasks(task(3, "Pack"), task(41, "Book a hut")), "/trips/3");
  const code = codeOf(flow.click('[data-id="41"] button', finishes(41)));
  expect(code.match(/%Shop.Task\{[^}]*\}/g)).toEqual([expect.stringContaining("Book a hut")]);
  expect(code).toMatch(/div\[data-id="#\{task.id\}"\] button\[phx-click\*="finish"\]/);
});

test("a new row that shows its text in an input is the flow's own, and is named by that text", () => {
  const code = codeOf(
    onView(tasks(task(5, "Pack"), BLANK), "/trips/3")
      .fill('[id="tasks-row-3-"] input', "Buy a map")
      .enter('[id="tasks-row-3-"] input', {
        view: tasks(task(5, "Pack"), task(6, "Buy a map"), BLANK),
      })
      .click('[data-id="6"] button', finishes(6)),
  );
  expect(code).not.toMatch(/insert!.*Buy a map|nth-child/);
  expect(code).toContain("form:not([phx-value-id])");
  expect(code).toContain(':has(input[value="Buy a map"]) button[phx-click*="finish"]');
});

const withSchemas = (...schemas) => ({
  ...project,
  routes: ["/trips", "/trips/:id/edit"].map(route),
  schemas,
});
const TRIP = schema("Trip", "trips", { name: "string" });

test("a filter by a tag gets a row that has the tag, and one that has not", () => {
  const associations = [{ name: "tags", kind: "many_to_many", schema: "Shop.Tag" }];
  const view = (...trips) =>
    `<ul><li><a phx-click="filter" phx-value-tag_id="4">Snow</a></li></ul>
    ${trips.map(([id, name]) => `<article id="trips-${id}"><h2>${name}</h2></article>`).join("")}`;
  const flow = onView(view([1, "Coast"], [2, "Alps"]), "/trips").click("a", {
    view: view([2, "Alps"]),
  });
  const code = codeOf(
    flow,
    withSchemas({ ...TRIP, associations }, schema("Tag", "tags", { name: "string" })),
  );
  const trip = /(\w+) = Shop.Repo.insert!\(%Shop.Trip\{name: "Alps"/.exec(code)[1];
  expect(code).toMatch(
    new RegExp(String.raw`\n${trip}\n\|> Shop.Repo.preload\(:tags\)\n.*tags: \[tag \| &1.tags\]`),
  );
  expect(code).toContain('%Shop.Trip{name: "Coast"}');
});

test.each([
  ["You can only edit your own trips.", "other_user"],
  ["This trip is over.", "user"],
])("a record that is refused with %j belongs to %s", (message, owner) => {
  const owned = {
    ...TRIP,
    fields: [...TRIP.fields, { name: "user_id", type: "id", parent: "Shop.User" }],
  };
  const helpers = [
    {
      module: "ShopWeb.ConnCase",
      name: "register_and_log_in_user",
      arguments: [],
      provides: ["conn", "user"],
    },
  ];
  const list =
    '<article id="trips-2"><h2>Alps</h2><a href="/trips/2/edit" data-phx-link="redirect">Edit</a></article>';
  const flow = onView(list, "/trips", '<a href="/users/log-out">Log out</a>').click("a", {
    view: `<div id="flash-error" role="alert">${message}</div>`,
  });
  const code = codeOf(flow, {
    ...withSchemas(owned, schema("User", "users", { email: "string" })),
    helpers,
  });
  expect(/user_id: (\w+)\.id/.exec(code)[1] === "user" && !code.includes("%Shop.User")).toBe(
    owner === "user",
  );
});

test("a record that first shows under the name that was saved is not set up", () => {
  const form = '<form phx-submit="save"><input name="task[title]"><button>Add</button></form>';
  // Another record has had its number, so the id alone does not tell.
  const log = '<li id="entries-6">Packed</li>';
  const code = codeOf(
    onView(tasks(task(5, "Pack")) + log + form, "/trips/3")
      .fill("li + form input", "Buy a map")
      .click("li + form button", {
        view: tasks(task(5, "Pack"), task(6, "Buy a map")) + log + DONE,
      }),
  );
  expect(code).not.toMatch(/%Shop.Task\{\s*title: "Buy a map"/);
});

test.each([
  [{ name: "is_admin", type: "boolean" }, "require_admin_user", "is_admin: true"],
  [{ name: "role", type: "enum", values: ["user", "editor"] }, "ensure_editor", "role: :editor"],
  [{ name: "role", type: "enum", values: ["user", "editor"] }, "require_user", undefined],
])("an account with %j behind %s gets %s", (field, guard, granted) => {
  const user = schema("User", "users", { email: "string" });
  const helpers = [
    {
      module: "ShopWeb.ConnCase",
      name: "register_and_log_in_user",
      arguments: [],
      provides: ["conn", "user"],
    },
  ];
  const flow = onView(
    '<button phx-click="wipe">Wipe</button>',
    "/trips",
    '<a href="/users/log-out">Log out</a>',
  ).click("button", { view: DONE });
  const routes = [{ ...route("/trips"), pipelines: ["browser", guard] }];
  const code = codeOf(flow, {
    ...withSchemas({ ...user, fields: [...user.fields, field] }),
    helpers,
    routes,
  });
  expect(/change\((.*?)\)/.exec(code)?.[1]).toBe(granted);
});
