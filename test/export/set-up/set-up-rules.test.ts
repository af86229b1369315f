import { describe, expect, test } from "vitest";
import { valueFor } from "../../../src/analysis/existing/values.ts";
import { exportRecording } from "../../../src/export/index.ts";
import { exportIn, LOGGED_IN, project, schema } from "../facts.ts";
import { DONE, onView } from "../flow.ts";

const acting = (path, label = "Refit") =>
  onView(`<h1>Curlew</h1><button phx-click="act">${label}</button>`, path, LOGGED_IN).click(
    "button",
    { view: DONE },
  );

test.each([true, false])("an optional parent is made if a template assumes it: %s", (assumed) => {
  const boat = schema("Boat", { name: "string", harbour_id: { parent: "Harbour", assumed } });
  const harbour = schema("Harbour", { name: "string", flagship_id: { parent: "Boat", assumed } });
  const { code } = exportIn(project([boat, harbour]), acting("/boats/7"));
  const both = /^harbour = harbour_fixture\(\) boat = boat_fixture\(.*harbour_id: harbour.id/;
  expect(both.test(code)).toBe(assumed);
});

test("a flag that the fixture leaves to chance is written", () => {
  const facts = project([schema("Boat", { name: "string", visible: "boolean" })]);
  expect(exportIn(facts, acting("/boats/7")).code).not.toContain("visible");
  facts.makers[0].varying = ["visible"];
  expect(exportIn(facts, acting("/boats/7")).code).toContain("visible: true");
});

test("a link among a list's rows gets one row, though it has its page's id", () => {
  const oar = (id) => `<li id="oars-${id}">Oar ${"AB"[id]}</li>`;
  const link = '<a href="/boats/7?add" data-phx-link="patch">Add</a>';
  const facts = project([schema("Boat", {}), schema("Oar", { boat_id: { parent: "Boat" } })]);
  const flow = onView(`<ul>${oar(0)}${oar(1)}${link}</ul>`, "/boats/7").click("a", { view: DONE });
  expect(exportIn(facts, flow).code).toContain("oar_fixture(boat_id: boat.id)");
});

test("a button in a row's form has the row in its recorded state, and the new one is asserted", () => {
  const row = (state) =>
    `<ul><li id="boats-7"><form phx-submit="save"><input type="hidden" name="boat[state]" value="${state}">
    <input name="boat[name]" type="text" value="Curlew" data-state="${state}">
    <button type="button" phx-click="toggle">x</button></form></li></ul>`;
  const state = { type: "enum", values: ["afloat", "ashore"] };
  const facts = project([schema("Boat", { name: "string", state })]);
  const flow = onView(row("ashore"), "/boats").click("button", { view: row("afloat") });
  expect(exportIn(facts, flow).code).toMatch(/state: :ashore.*assert.*data-state="afloat"/);
});

describe("a fixture that has fallen behind its changeset", () => {
  const made = (rules, texts) => {
    const code = { type: "string", required: true, ...rules };
    const facts = project([schema("Boat", { name: "string", code })]);
    Object.assign(facts.makers[0], { defaults: Object.keys(texts), texts });
    return exportIn(facts, acting("/boats/7"));
  };

  test.each([
    [{ values: ["sloop", "yawl"] }, { name: "a" }, 'code: "sloop"'],
    [{ formats: ["\\A[A-Z]+\\z"], minLength: 5 }, { code: "some code" }, 'code: "CODEE"'],
    [{ formats: ["^[a-z ]+$"] }, { code: "some code" }, 'boat_fixture(name: "Curlew")'],
  ])("gets a value that passes: %j", (rules, texts, code) => {
    expect(made(rules, texts).code).toContain(code);
  });

  test("warns where none can be made up", () => {
    const { warnings } = made({ formats: ["^[A-Z]-\\d$"] }, { code: "some code" });
    expect(warnings).toEqual([expect.stringContaining("needs its code")]);
  });
});

test("a guard that asks for a chosen record finds it in the session, unless a step chooses it", () => {
  const boat = schema("Boat", { name: "string", yard_id: { parent: "Yard", required: true } });
  const facts = project([boat, schema("Yard", {})]);
  const [, boatPage, , yardPage] = facts.routes;
  boatPage.pipelines = ["require_yard"];
  yardPage.sessionKeys = ["current_yard_id"];
  expect(exportIn(facts, acting("/boats/7")).code).toMatch(
    /^yard = yard_fixture\(\) conn = init_test_session\(conn, current_yard_id: yard.id\).*yard_id: yard.id/,
  );
  const choosing = onView("", "/yards/2", LOGGED_IN).visit("/boats/7", { view: DONE });
  expect(exportIn(facts, choosing).code).not.toContain("session");
});

test("a nested row that is dropped has the rows before it, and is gone afterwards", () => {
  const row = (name, at) => `<input type="hidden" name="boat[oars][${at}][id]" value="${at + 5}">
    <input name="boat[oars][${at}][name]" value="${name}">
    <input type="checkbox" name="boat[oars_drop][]" value="${at}">`;
  const form = (...names) =>
    `<form id="boat" phx-change="validate" phx-submit="save">${names.map(row).join("")}<button>Save</button></form>`;
  const list = (...names) =>
    `<ul id="oars">${names.map((name) => `<li>${name}</li>`).join("")}</ul>`;
  const oar = schema("Oar", { name: "string", boat_id: { parent: "Boat" } });
  const flow = onView(list("Port", "Spare") + form("Port", "Spare"), "/boats/7")
    .check('[type=checkbox][value="1"]', true, {
      view: list("Port", "Spare") + form("Port", "Spare"),
    })
    .click("button", { view: list("Port") + form("Port") });
  expect(exportIn(project([schema("Boat", {}), oar]), flow).code).toMatch(
    /"Port", boat_id: boat.id\) oar_fixture\(name: "Spare", boat_id.*refute has[^)]*"#oars li", "Spare"/,
  );
});

describe("a board", () => {
  const status = { type: "string", values: ["todo", "done"] };
  const job = schema("Job", { title: "string", status, season_id: { parent: "Season" } });
  const facts = project([
    job,
    schema("Season", { state: { ...status, values: ["past", "active"] } }),
  ]);
  const card = '<div data-id="7"><a href="/jobs/7" data-phx-link="patch">Caulk</a></div>';
  const board = (done, form = "") =>
    `<div id="todo">${done ? "" : card}</div><div id="done">${done ? card : ""}</div>${form}`;

  test("of the current season has that season, with the row in it", () => {
    const flow = onView(board(true), "/current_season").click("a", { view: DONE });
    expect(exportIn(facts, flow).code).toMatch(
      /^season = season_fixture\(state: "active"\).*job_fixture\(title: "Caulk".*season_id: season.id/,
    );
  });

  test("shows what a form that saves on each change did", () => {
    const form = `<form id="job" phx-change="validate" phx-submit="save"><select name="job[status]">
      <option value="todo" selected>todo<option value="done">done</select></form>`;
    const flow = onView(board(false, form), "/jobs/7").select("select", "done", {
      view: board(true, form),
    });
    expect(exportIn(facts, flow).code).toMatch(
      /status: "todo".*assert has[^)]*"#done a", "Caulk"\)$/,
    );
  });
});

describe("a record that belongs to nobody", () => {
  const keys = { crew_id: { parent: "Crew" }, user_id: { parent: "User" } };
  const role = { type: "enum", values: ["deckhand", "owner"] };
  const crew = schema("Crew", { name: "string" });
  const withJoin = (name) => project([crew, schema(name, { ...keys, role })]);

  test.each(["Membership", "CrewUser"])("gets the user's %s", (name) => {
    expect(exportIn(withJoin(name), acting("/crews/7")).code).toContain(
      "_fixture(crew_id: crew.id, user_id: user.id, role: :owner)",
    );
  });

  test("gets the user through a bare join table", () => {
    const users = { name: "users", kind: "many_to_many", schema: "Club.User" };
    const facts = project([schema("Crew", { name: "string" }, [users])]);
    expect(exportIn(facts, acting("/crews/7")).code).toContain("users: [user | &1.users]");
  });

  test("gets no join record of another kind, and no membership for one who then joins", () => {
    expect(exportIn(withJoin("Vote"), acting("/crews/7")).code).not.toContain("user.id");
    const joining = acting("/crews/7", "Join this crew");
    expect(exportIn(withJoin("Membership"), joining).code).not.toContain("user.id");
  });
});

test.each([
  [{ plugs: ["ClubWeb.EnsureAdmin"] }, "is_admin: true"],
  [{ textsByRole: { admin: ["Refit"] } }, "is_admin: true"],
  [{ textsByRole: { admin: ["Scuttle"] }, onMount: ["ClubWeb.Auth.not_banned"] }, undefined],
])("the user has the role that a route or its control asks for: %j", (route, change) => {
  const flags = { is_admin: "boolean", banned: "boolean" };
  const facts = project([schema("Boat", { name: "string" })], route, flags);
  expect(/change\((.*?)\)/.exec(exportIn(facts, acting("/boats/7")).code)?.[1]).toBe(change);
});

test.each([
  [["A+", "A-"], "A-", "A-"],
  [["草稿", "已发布"], "已发布", "已发布"],
  [["草稿", "已发布"], "—", undefined],
  [["draft", "in_review"], "In review", "in_review"],
])("of the allowed values %j, the text %s is %s", (values, text, value) => {
  expect(valueFor({ name: "state", type: "string", values }, text)).toBe(value);
});

test.each(["Curlew", 'The "Curlew"'])("an edit of the name %s reaches the test's calls", (name) => {
  const facts = project([schema("Boat", { name: "string" })]);
  const list = `<ul><li id="boats-7"><a href="/boats/7">${name}</a></li></ul>`;
  const flow = onView(list, "/boats").click("a", { page: `<h1>${name}</h1>` });
  const [{ key }] = exportRecording(flow.recording, { project: facts }).setup;
  flow.edit((recording) =>
    Object.assign(recording, { setup: { [key]: { values: { name: "Tern" } } } }),
  );
  const { code } = exportIn(facts, flow);
  expect(code).toContain('element("a", "Tern")');
  expect(code).not.toContain("Curlew");
});
