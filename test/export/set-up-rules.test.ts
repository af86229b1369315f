import { describe, expect, test } from "vitest";
import { exportIn, LOGGED_IN, project, schema } from "./facts.ts";
import { DONE, onView } from "./flow.ts";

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
