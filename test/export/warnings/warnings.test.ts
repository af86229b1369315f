import { describe, expect, test } from "vitest";
import { exportRecording, targets } from "../../../src/export/index.ts";
import { DONE, field, onPage, onView } from "../flow.ts";

const SAVED = { page: DONE, to: "/" };
const form = (inner) => `<form method="post" action="/save">${inner}<button>Save</button></form>`;

describe.each(targets.map(({ name }) => name))("%s", (target) => {
  const exported = (flow) => exportRecording(flow.recording, { target });
  const warnings = (flow) =>
    exported(flow)
      .steps.flatMap(({ state, reason }) => (state === "warning" ? reason : []))
      .join("\n");

  test.each([
    ["crash", /LiveView crashed/],
    ["reconnect", /lost its connection/],
    ["recorder", /was stopped/],
  ])("warns of a %s, even at a step that needs no code", (interrupted, reason) => {
    const { code, steps } = exported(
      onView("<i>Menu</i>")
        .click("i")
        .edit(({ steps }) => Object.assign(steps[1].effect, { interrupted })),
    );
    expect(steps[1]).toMatchObject({ state: "warning", reason: expect.stringMatching(reason) });
    if (target !== "chrome-recorder") expect(code).toMatch(reason);
  });

  test.each([
    ["text/plain", false],
    ["image/jpeg", false],
    ["text/csv", true],
    ["", true],
  ])("warns that an upload of the type %j is filler: %s", (type, warns) => {
    const flow = onPage(form(field("File", "file", 'type="file"'))).upload("input", "a", {}, type);
    expect(warnings(flow.click("button", SAVED)).includes("sends filler")).toBe(warns);
  });

  test("takes a view without an element for a missing one", () => {
    const flow = onView('<a href="/next">Next</a>')
      .click("a", { page: DONE })
      .edit(({ steps, pages }) => Object.assign(pages, { [steps[1].before.view]: "text" }));
    expect(exported(flow).steps[1].state).not.toBe("skipped");
  });

  test.each(["constructor", "__proto__"])("takes the tag %s for any other", (tag) => {
    const withTag = (tag) =>
      onPage("<i>Menu</i>")
        .click("i")
        .edit(({ steps }) => Object.assign(steps[1].target, { tag, node: undefined }));
    expect(exported(withTag(tag)).code).toBe(exported(withTag("div")).code);
  });
});

test.each(["phoenix-test", "conn-test", "typescript"])(
  "%s warns of a typed value that its request lacks",
  (target) => {
    const states = (typed, name) => {
      const flow = onPage(form(field("Name", "name")))
        .fill("input", typed)
        .click("button", { ...SAVED, set: { name } });
      return exportRecording(flow.recording, { target }).steps.map(({ state }) => state);
    };
    expect(states("Kite", "Lamp")).toContain("warning");
    expect(states("ada king", "King, Ada")).not.toContain("warning");
  },
);

test("a page that names a legacy encoding only in its markup is a warning", () => {
  const { warnings } = onPage('<meta charset="windows-1252"><h1>Café</h1>').export();
  expect(warnings).toEqual([expect.stringContaining("is in windows-1252")]);
});

test("an SVG is padded with what XML allows", () => {
  const flow = onPage(form(field("File", "file", 'type="file"'))).upload(
    "input",
    "a.svg",
    {},
    "image/svg+xml",
  );
  const { code, warnings } = flow.click("button", SAVED).export();
  expect(warnings).toEqual([]);
  expect(atob(/decode64!\(\s*"(.*)"/.exec(code)[1])).toMatch(/^<svg .*\/>$/);
  expect(code).toContain('image <> String.duplicate(" ",');
});
