import { describe, expect, test } from "vitest";
import { exportRecording } from "../../src/export/index.ts";
import { queryAll } from "../../src/html/query.ts";
import { checksFor } from "../../src/recording/checks.ts";
import { annotate, changeField } from "../../src/recording/editing/edit.ts";
import { fieldsAfter } from "../../src/recording/editing/field-values.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import { treesOf } from "../../src/recording/pages/snapshot.ts";
import { event, field, onPage, onView, request } from "../export/flow.ts";

const form = (name = "", extra = "") => `${extra}<form method="post" action="/items">
  ${field("Name", "name", name && `value="${name}"`)}${field("Quantity", "qty")}${field("Note", "note")}
  <button>Save</button></form>`;

const change = (recording, index, value) =>
  changeField(recording, index, { ...recording.steps[index], value });

/** Clears the field and types the value, with a save and a reload after each key. */
function retype(recording, index, value) {
  let edited = recording;
  for (let length = 0; length <= value.length; length++)
    edited = parseRecording(serializeRecording(change(edited, index, value.slice(0, length))));
  return edited;
}

function lastPage({ steps, pages }) {
  const { page, view = page } = steps.at(-1).effect.after;
  return pages[view].replace("<!DOCTYPE html><body>", "");
}

function offered(recording, index, css) {
  const trees = treesOf(recording, recording.steps[index].effect.after);
  const [element] = queryAll(trees.view ?? trees.page, css);
  return checksFor(trees, element, fieldsAfter(recording, index, element));
}

const pick = (recording, index, css, kind) =>
  annotate(recording, index, {
    checks: [
      ...(recording.steps[index].checks ?? []),
      offered(recording, index, css).find((check) => check.kind === kind),
    ],
  });

describe("only text that came from a value follows it", () => {
  const fill = (name, qty, note) => {
    const flow = onPage(form("", "<h1>New Product</h1><p id=old>Only 3 left</p>"));
    return flow.fill("[name=name]", name).fill("[name=qty]", qty).fill("[name=note]", note);
  };
  const row = (...cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`;
  const head = "<tr><th>Id</th><th>Name</th><th>Quantity</th></tr>";

  // In each page, [brackets] mark the text that came from the edited step.
  test.each([
    [2, "3", "<p>You have 3 credits</p><p>You have <b>3</b> days</p><p id=n>[3]</p>"],
    [2, "3", "<p>Quantity: [3]</p><p>3.5 kg, 13 m, 3:30, it&#39;s</p><p>3</p>"],
    [2, "3", "<dl><dt>Credits</dt><dd>3</dd></dl>"],
    [2, "3", "<dl><dt>Credits</dt><dd>3</dd><dt>Quantity</dt><dd>€[3]</dd></dl>"],
    [2, "3", `<table>${head}${row(2, "Pan", 3)}${row(3, "Lamp", "[3]")}</table>`],
    [1, "Lamp", "<title>[Lamp] · Shop</title><p>Saved [Lamp].</p><p>Lamps, Lamp shade</p>"],
    [1, "Lamp", '<ul><li>Desk Lamp</li><li>[Lamp] <a aria-label="Edit [Lamp]"></a></li></ul>'],
    [1, "Lamp", '<script>"Lamp"</script><input name="q" value="Lamp"><a href="/Lamp">Go</a>'],
    [1, "Product", "<p>Product created</p><h1>[Product]</h1>"],
    [1, "3", "<p>Name: [3]</p><p>Quantity: 3</p>"],
    [1, "Лампа & Co", "<h1>[Лампа &amp; Co]</h1>"],
  ])("step %i, %s: %s", (index, value, page) => {
    const flow = index === 1 ? fill(value, "3", "Lamp shade") : fill("Lamp", value, "Red");
    const { recording } = flow.click("button", { page: page.replace(/[[\]]/g, "") });
    const expected = page.replace(/\[.*?\]/g, "70");
    expect(lastPage(change(recording, index, "70"))).toBe(expected);
    expect(lastPage(retype(recording, index, "70"))).toBe(expected);
  });

  test("a value that was never sent has no echoes", () => {
    const flow = onPage(form("", '<a href="/all">All</a>')).fill("[name=name]", "Lamp");
    const { recording } = flow.click("a", { page: "<h1>Lamp</h1>" });
    expect(lastPage(change(recording, 1, "Kite"))).toBe("<h1>Lamp</h1>");
  });

  test("two values on one page are edited in turn", () => {
    const page = "<p>Red Lamp, Red</p><h1>Lamp</h1>";
    let { recording } = fill("Lamp", "3", "Red").click("button", { page });
    recording = retype(retype(retype(recording, 1, "Kite <b>"), 3, "Yellow"), 1, "Ox");
    expect(lastPage(recording)).toBe("<p>Yellow Ox, Yellow</p><h1>Ox</h1>");
  });
});

test("a LiveView form sends the whole of a value that is changed key by key", () => {
  const view = (name, list = "") =>
    `<form phx-change="check" phx-submit="add">${field("Name", "name", `value="${name}"`)}${field("Note", "note")}<button>Add</button></form>${list}`;
  const flow = onView(view(""))
    .fill("[name=name]", "Ada", { view: view("Ada") })
    .click("button", { view: view("", "<ul><li>Ada</li></ul>") })
    .fill("[name=note]", "Next");
  // The form is empty again after its submit.
  flow.recording.steps[3].effect.events[0].params[0][1] = "";
  const edited = retype(pick(flow.recording, 2, "[name=name]", "value"), 1, "Grace");
  const names = edited.steps.flatMap(({ effect }) =>
    effect.events.map(({ params }) => params[0][1]),
  );
  expect(names).toEqual(["Grace", "Grace", ""]);
  expect(edited.steps[2].checks[0].expected).toBe("");
  expect(exportRecording(edited).code).toContain('fill_in("Name", with: "Grace")');
});

test("a form that keeps its text after a submit sends the changed text twice", () => {
  const view = `<form phx-submit="add">${field("Name", "name")}<button>Add</button></form>`;
  const flow = onView(view).fill("input", "Ada").click("button").click("button");
  const { steps } = retype(flow.recording, 1, "Grace");
  expect(steps.slice(2).map(({ effect }) => effect.events[0].params)).toEqual([
    [["name", "Grace"]],
    [["name", "Grace"]],
  ]);
});

test("a record that is later selected by its name is selected by the new name", () => {
  const page = '<select name="item"><option value="1">Pan<option value="2">Lamp</select>';
  const flow = onPage(form()).fill("[name=name]", "Lamp").click("button", { page });
  const { steps } = retype(flow.select("select", "Lamp").recording, 1, "Kite");
  expect(steps[3].options).toEqual([{ value: "2", text: "Kite" }]);
});

test("an edit form sends the changed value again, and a later step keeps its own", () => {
  const { recording } = onPage(form())
    .fill("[name=name]", "Lamp")
    .click("button", { to: "/items/1/edit", page: form("Lamp") })
    .click("button", { to: "/items/1/edit", page: form("Lamp") })
    .fill("[name=name]", "K")
    .click("button", { to: "/items/1", page: "<h1>K</h1>" });
  const { steps } = retype(recording, 1, "Kite");
  expect([2, 3, 5].map((at) => steps[at].effect.requests[0].params[0][1])).toEqual([
    "Kite",
    "Kite",
    "K",
  ]);
});

test("a value that is sent without a form follows too", () => {
  const events = [event("keyup", "search", { value: { key: "a", value: "Ada" } })];
  const requests = [
    request("fetch", "POST", "/find", { body: '{"user":{"name":"Ada","bio":""}}' }),
  ];
  const flow = onView(field("Name", "user[name]")).fill("input", "Ada", { events, requests });
  const { effect } = retype(flow.recording, 1, "Grace").steps[1];
  expect(effect.events[0].value.value).toBe("Grace");
  expect(effect.requests[0].body).toBe('{"user":{"name":"Grace","bio":""}}');
});

test.each([
  ["Courier", "Pickup"],
  ["courier", "pickup"],
])("an option that is shown as %s follows, with its assertion", (old, now) => {
  const select = `<select name="by"><option value="pickup">Pickup<option value="courier">Courier</select>`;
  const { recording } = onPage(form().replace("<button", `${select}$&`))
    .select("select", "Courier")
    .click("button", { page: `<p>By ${old}</p>` });
  const picked = pick(recording, 2, "p", "text");
  const options = [{ value: "pickup", text: "Pickup" }];
  const edited = changeField(picked, 1, { ...picked.steps[1], options });
  expect(lastPage(edited)).toBe(`<p>By ${now}</p>`);
  expect(edited.steps[2].checks[0].expected).toBe(`By ${now}`);
});

describe("assertions follow a value", () => {
  const page = `<p id="flash-info" role="alert">You have 3 credits</p><h1>Saved Lamp today</h1><p id="qty">3</p>`;
  function asserted() {
    let { recording } = onPage(form())
      .fill("[name=name]", "Lamp")
      .fill("[name=qty]", "3")
      .click("button", { to: "/items", page });
    const { suggestions } = exportRecording(recording).steps[3];
    const suggested = Object.fromEntries(suggestions.map(({ key }) => [key, true]));
    recording = pick(annotate(recording, 3, { suggested }), 2, "[name=qty]", "value");
    for (const css of ["#flash-info", "h1", "#qty"]) recording = pick(recording, 3, css, "text");
    return recording;
  }
  const ticked = (recording) =>
    exportRecording(recording).steps[3].suggestions.flatMap(({ label, on }) => (on ? label : []));
  const expectations = ({ steps }) =>
    steps.flatMap(({ checks = [] }) => checks.map(({ expected }) => expected));

  function inFile(recording, index, value) {
    const data = JSON.parse(serializeRecording(recording));
    data.steps[index].value = value;
    return parseRecording(JSON.stringify(data));
  }

  test.each([change, retype, inFile])("%o", (edit) => {
    const original = asserted();
    const edited = edit(edit(original, 2, "7"), 1, "Big kite");
    expect(expectations(edited)).toEqual(["7", "You have 3 credits", "Saved Big kite today", "7"]);
    expect(ticked(original)).toContain("Text “3”");
    expect(ticked(edited).slice(1)).toEqual([
      "Saved “Big kite” (Name)",
      "Heading “Saved Big kite today”",
      "Text “7”",
      "Path is /items",
    ]);
    expect(exportRecording(edited).code).not.toContain("7 credits");
  });

  test("on a checkbox", () => {
    const { recording } = onPage(form("", field("Gift", "gift", "type=checkbox"))).check(
      "[name=gift]",
    );
    const picked = pick(recording, 1, "[name=gift]", "checked");
    const edited = changeField(picked, 1, { ...picked.steps[1], checked: false });
    expect([picked, edited].flatMap(expectations)).toEqual(["true", "false"]);
  });
});

test("a value assertion offers what was typed, until the form is submitted", () => {
  const { recording } = onPage(form())
    .fill("[name=name]", "Lamp")
    .secret("[name=note]", 1)
    .click("button", { page: form() });
  const value = (index, css) =>
    offered(recording, index, css).find(({ kind }) => kind === "value")?.expected;
  expect([0, 1, 2, 3].map((index) => value(index, "[name=name]"))).toEqual([
    "",
    "Lamp",
    "Lamp",
    "",
  ]);
  expect(value(2, "[name=note]")).toBeUndefined();
});
