import { describe, expect, test } from "vitest";
import { BUGS } from "../../conformance/bugs/switches.ts";
import { keptFacts, keptRecording as onData } from "../../conformance/data/kept.ts";
import { keptRecording } from "../../conformance/kept.ts";
import { exportRecording } from "../../src/export/index.ts";
import { DONE, field, onPage, onView } from "./flow.ts";

// The real libraries run these assertions in `npm run conformance -- bugs`.

const suggested = (recording, options = {}) =>
  exportRecording(recording, options).steps.findLast((step) => step.suggestions).suggestions;
const asserted = (recording, options = {}) =>
  suggested(recording, options).flatMap(({ label, on }) =>
    on && !/^(Flash|Path)/.test(label) ? label : [],
  );

test.each([
  ["products-edit", ["Saved “$14” (Price)", "Saved “Yes” (In stock)", "Replaced “$12.50” (Price)"]],
  ["products-delete", ["Row gone “Kite”", "Row stays “Rake”", "The same after a fresh load"]],
  ["products-filter", ["Row stays “Rake”", "Row gone “Kite”"]],
  ["products-sort", ["“Rake” comes before “Hose”", "“Hose” comes before “Box kite”"]],
  ["posts-edit", ["Saved “Currents” (Title)", "Saved “Kofi” (Author)"]],
  ["posts-invite", ["An email goes to wen@example.com"]],
  ["tasks-postpone", ["Moved “Call Ines” (later)", "Row stays “Buy milk”"]],
])("%s asserts what it achieved", (name, labels) => {
  expect(asserted(keptRecording(`desk-${name}`))).toEqual(labels);
});

test("no assertion of the measured flows names a class or a position", () => {
  for (const name of Object.keys(BUGS)) {
    const lines = exportRecording(keptRecording(name)).code.match(/(assert|refute)_has\(.*/g) ?? [];
    expect(lines.filter((line) => /\(("|~s\|)[^"]*(\.[a-z]|:nth-)/.test(line))).toEqual([]);
  }
});

test("each assertion can be unticked by its own key", () => {
  const recording = keptRecording("desk-products-delete");
  const keys = suggested(recording).flatMap(({ key, on }) => (on ? key : []));
  expect(keys).toEqual(["gone Kite", "appeared Rake", "reloaded"]);
  const codeWith = (suggested) => {
    const steps = recording.steps.with(-1, { ...recording.steps.at(-1), suggested });
    return exportRecording({ ...recording, steps }).code.split('"Delete"')[1];
  };
  expect(codeWith({ reloaded: false })).not.toContain("visit");
  expect(codeWith({ "appeared Rake": false })).not.toContain("Rake");
  expect(codeWith({ "gone Kite": false })).not.toContain("Kite");
});

test("a test against a running app allows for the rows of earlier runs", () => {
  const options = { target: "playwright" };
  expect(asserted(keptRecording("desk-products-delete"), options)).toHaveLength(2);
  expect(asserted(keptRecording("desk-products-edit"), options).join()).not.toContain("Replaced");
  expect(exportRecording(keptRecording("desk-products-create"), options).code).not.toContain(
    "toHaveCount(1",
  );
});

test("two fields with the same error each get their assertion", () => {
  const form = (error = "") =>
    `<form action="/save" method="post"><div>${field("A", "a")}${error}</div><div>${field("B", "b")}${error}</div><button>Go</button></form>`;
  const code = onPage(form())
    .click("button", { page: form('<p class="error">is blank</p>') })
    .code();
  expect(code.match(/:has\(\[name="\w"\]\)/g)).toEqual([':has([name="a"])', ':has([name="b"])']);
});

describe("with the project", () => {
  const project = keptFacts();

  test("a row inside a card shows its new state", () => {
    expect(asserted(onData("task-toggle"), { project })).toEqual([
      "State “Mark not done” (Book a van)",
    ]);
  });

  test("a value that no page shows is looked up", () => {
    const fields = field("Name", "company[name]") + field("City", "company[city]");
    const form = `<form action="/companies" method="post">${fields}<button>Save</button></form>`;
    const { body } = onPage(form, "/companies/new")
      .fill('[name="company[name]"]', "Acme")
      .fill('[name="company[city]"]', "Oslo")
      .click("button", { page: `${DONE}<h1>Acme</h1>`, to: "/companies/7" })
      .export({ project });
    expect(body).toContain('Office.Repo.get_by(Office.Crm.Company, name: "Acme", city: "Oslo")');
  });
});

test("a record's path is not that of its form", () => {
  const code = onPage(
    '<form action="/posts" method="post"><button>Go</button></form>',
    "/posts/new",
  )
    .click("button", { page: DONE, to: "/posts/7" })
    .code();
  expect(code).toContain('assert_path("/posts/*")\n|> refute_path("/posts/new")');
});

test("a search in an empty table proves nothing", () => {
  const view = `<form phx-change="search">${field("Search", "q")}</form><table></table>`;
  const { steps } = onView(view).fill("[name=q]", "kite", { view }).export();
  expect(steps[1].reason).toContain("No assertion would fail");
});
