import { expect, test } from "vitest";
import { exportRecording } from "../../src/export/index.ts";
import { offerFor } from "../../src/repair/steps/proposals.ts";
import { field, onPage } from "../export/flow.ts";

const FORM = `<form method="post" action="/notes">${field("Note", "note", 'id="note"')}<button>Add</button></form>`;
const saved = (flash, note = "Milk", id = "flash-info") =>
  `<div id="${id}" role="alert"><p>${flash}</p></div><ul><li>${note}</li></ul><a href="/notes/new">New</a>`;
const { recording } = onPage(FORM, "/notes/new")
  .fill("#note", "Milk")
  .click("button", { to: "/notes", page: saved("It&#39;s added") });

const codeOf = (each, target = "phoenix-test") => exportRecording(each, { target }).code;

function offer(step, html, { target = "phoenix-test", facts = undefined } = {}) {
  const page = html && { kind: "page", html: `<!DOCTYPE html><body>${html}` };
  const exportOf = async (each) => exportRecording(each, { target });
  return offerFor({ recording, step, page, key: "new", facts, exportOf }, step === 2);
}

test.for(["phoenix-test", "playwright"])("a changed text is offered alone: %s", async (target) => {
  const text = "Your note is safe with us, and will be kept for as long as you have an account";
  const { message, proposals } = await offer(2, saved(text), { target });
  expect(message).toContain(`expects "It's added", but the page says "${text}"`);
  const words = (code) => code.replace(/\s+|,(?=\s*[)}])/g, "");
  expect(proposals.map((each) => words(codeOf(each.recording, target)))).toEqual([
    words(codeOf(recording, target).replace("It's added", text)),
  ]);
});

test("neither an error nor a lost value is offered as the new text", async () => {
  expect(await offer(2, saved("It was not added", "Milk", "flash-error"))).toEqual({
    message: 'The page shows the error "It was not added". The app looks broken.',
    proposals: [],
  });
  expect(await offer(2, saved("It's added", "Milk (spilt)"))).toBeUndefined();
});

const row = (id, name, size, link = "Edit", table = "notes") =>
  `<tr id="${table}-${id}"><td>${name}</td><td>${size}</td><td><a href="/notes/${id}/edit">${link}</a></td></tr>`;
const table = (rows, id = "notes") => `<table><tbody id="${id}">${rows}</tbody></table>`;
const listed = onPage(table(row(1, "Milk", "small") + row(2, "Bread", "large")), "/notes").click(
  "#notes-2 a",
  { page: "<h1>Edit note</h1>" },
).recording;

async function offerOnList(html) {
  const page = { kind: "page", html: `<!DOCTYPE html><body>${html}` };
  const exportOf = async (each) => exportRecording(each);
  return offerFor({ recording: listed, step: 1, page, key: "new", exportOf }, false);
}

test("a link is renamed in the recorded row, though the test's row has another id and values", async () => {
  const { proposals } = await offerOnList(table(row(1, "Bread", "some size", "Change")));
  expect(proposals.map(({ cause }) => cause)).toEqual(['"Edit" → "Change"']);
  const [{ recording }] = proposals;
  expect(codeOf(recording)).toBe(codeOf(listed).replace('"Edit"', '"Change"'));
  expect(recording.steps[1].target.name).toBe("Change");
});

test("but another record's link is not taken for it", async () => {
  const other = await offerOnList(table(row(1, "Milk", "large", "Change")));
  expect(other).toMatchObject({ message: expect.stringContaining("is gone"), proposals: [] });
});

test("a renamed id changes in the test's scopes", async () => {
  const forms = (id) =>
    `<form id="${id}" method="post" action="/notes">${field("Note", "note")}<button>Add</button></form>
     <form id="tag-form" method="post" action="/tags">${field("Note", "tag")}<button>Add</button></form>`;
  const flow = onPage(forms("note-form"))
    .fill("[name=note]", "Milk")
    .click("button", { page: saved("Added") });
  const page = { kind: "page", html: `<!DOCTYPE html><body>${forms("memo-form")}` };
  const exportOf = async (each) => exportRecording(each);
  const failed = { recording: flow.recording, step: 1, page, key: "new", exportOf };
  const { proposals } = await offerFor(failed, false);
  expect(proposals.map(({ cause, recording }) => [cause, codeOf(recording)])).toEqual([
    ["#note-form → #memo-form", codeOf(flow.recording).replaceAll("#note-form", "#memo-form")],
  ]);
});

test("a moved route takes the paths under it along, and a removed one is not replaced", async () => {
  const factsWith = (prefix, module) => ({
    routes: [
      { method: "GET", path: `${prefix}/new`, module, action: "new" },
      { method: "GET", path: prefix, module, action: "index" },
      { method: "POST", path: prefix, module, action: "create" },
    ],
  });
  const moved = await offer(0, undefined, { facts: factsWith("/my/notes", "Web.NoteController") });
  expect(moved.proposals.map(({ cause }) => cause)).toEqual(["/notes/new → /my/notes/new"]);
  for (const target of ["phoenix-test", "conn-test"]) {
    expect(codeOf(moved.proposals[0].recording, target)).toBe(
      codeOf(recording, target).replaceAll('"/notes', '"/my/notes'),
    );
  }
  const removed = factsWith("/orders", "Web.OrderController");
  expect(await offer(0, undefined, { facts: removed })).toBeUndefined();
});
