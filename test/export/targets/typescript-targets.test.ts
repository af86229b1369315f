import { transformWithOxc } from "vite";
import { describe, expect, test } from "vitest";
import { exportRecording, exportRecordings } from "../../../src/export/index.ts";
import { DONE, event, field, onPage, onView, request } from "../flow.ts";

const exported = (flow, target = "typescript") => exportRecording(flow.recording, { target });

/** The code that stands for one step. */
function codeOf({ code, steps }, index: number) {
  const [first, last] = steps[index].lines;
  return code
    .split("\n")
    .slice(first - 1, last)
    .map((line) => line.trim())
    .join("\n");
}

const FORM = `<form method="post" action="/save">${field("Name", "name", 'id="name"')}${field("Nickname", "nick")}<button>Save</button></form>`;
const saved = (name = "Ada") =>
  onPage(FORM).fill("#name", name).click("button", { to: "/people/7", page: DONE });

test("the typescript target writes one chain", () => {
  expect(exported(saved()).code).toContain(`test("flow", async () => {
  await visit(new URL("/", app))
    .fillIn("Name", "Ada")
    .clickButton("Save")
    .assertPath("/people/*")
    .assertHas("#flash-info", { text: "Done" });
});`);
});

test("each target proves a locator under its own rules", () => {
  expect(codeOf(exported(saved(), "playwright"), 1)).toBe(
    'await page.getByLabel("Name", { exact: true }).fill("Ada");',
  );

  const rows = ["Kite bag", "Kite"].map(
    (name, i) => `<tr><td>${name}<td><a href="/${"ab"[i]}">Open</a>`,
  );
  const flow = onPage(`<table>${rows.join("")}</table>`).click('[href="/b"]', { page: DONE });
  expect(codeOf(exported(flow), 1)).toContain(
    '.within({ selector: "tr", text: "Kite" }, (row) => row.clickLink("Open"))',
  );
  expect(codeOf(exported(flow, "playwright"), 1)).toContain(
    '{ has: page.getByText("Kite", { exact: true }) }',
  );
});

test("a link in a live page's layout counts as a look-alike, and can be clicked", () => {
  const flow = onView(
    '<a href="/inner">Help</a>',
    "/",
    '<nav><a href="/outer">Help</a></nav>',
  ).click('[href="/outer"]', { page: DONE });
  expect(codeOf(exported(flow), 1)).toContain('.within("nav", (scope) => scope.clickLink("Help"))');
});

test("the typescript target asks for a browser when a step needs one", () => {
  const { code, steps } = exported(
    onView("<button>Draw</button>").click("button", { events: [event("hook", "drawn")] }),
  );
  expect(code).toContain('{ driver: "browser" }');
  expect(steps.map(({ state }) => state)).toEqual(["proven", "proven"]);
});

describe.each(["typescript", "playwright"])("%s", (target) => {
  test("text stays text in values, titles and comments", async () => {
    const awkward = `'"\`\${x}\\\n\u2028*/ __ID_1__`;
    const flow = saved(awkward.replace("\n", "")).edit((recording) => {
      recording.title = awkward;
      recording.steps[1].comment = `${awkward} = oops(`;
    });
    const result = exported(flow, target);
    await transformWithOxc(result.code, "flow.ts");
    const [, literal] = /(?:fillIn\("Name", |fill\()(.*)\);?$/.exec(codeOf(result, 1));
    expect(new Function(`return ${literal}`)()).toBe(awkward.replace("\n", ""));
  });

  test("follows what the person said about a step", () => {
    const flow = saved().edit(({ steps: [, fill, save] }) => {
      Object.assign(fill, {
        comment: "Who it is",
        selector: "#name",
        checks: [{ kind: "value", target: fill.target, expected: "Ada" }],
      });
      save.suggested = { "appeared Done": false };
      save.selector = "#absent";
    });
    const result = exported(flow, target);
    expect(codeOf(result, 1)).toMatch(/^\/\/ Who it is\n.*"#name".*\n.*value.*"Ada"/i);
    expect(result.steps[1]).toMatchObject({ state: "proven", checks: [{ state: "proven" }] });
    expect(result.steps[2].reason).toContain("The selector #absent");
    expect(result.steps[2].suggestions).toContainEqual(
      expect.objectContaining({ key: "appeared Done", on: false }),
    );
    expect(result.code).not.toContain("Done");
  });

  test("an imported step gets its likeliest call and a warning", () => {
    const flow = onPage(FORM)
      .click("button")
      .edit(({ steps: [, step] }) => {
        step.unproven = "imported";
        step.before = { url: step.before.url };
        step.target = { tag: "button", name: "Save", selectors: [] };
        step.effect = { requests: [], events: [], dialogs: [] };
      });
    expect(codeOf(exported(flow, target), 1)).toMatch(
      /^\/\/ Warning: This step was imported.*[bB]utton.*"Save"/s,
    );
  });

  test("several recordings share one file", async () => {
    const { code, warnings } = exportRecordings([saved().recording, saved("Bob").recording], {
      target,
    });
    await transformWithOxc(code, "flows.ts");
    expect(code.match(/^test\(".*?"/gm)).toEqual(['test("flow"', 'test("flow_2"']);
    expect(warnings).toBe(0);
  });
});

test("a field that reported its blur is left with Tab", () => {
  const flow = onView(field("Title", "title", 'phx-blur="rename"')).fill("input", "Kite", {
    events: [event("blur", "rename")],
  });
  expect(codeOf(exported(flow), 1)).toContain(
    `.fillIn("Title", "Kite")\n.press('input[name="title"]', "Tab")`,
  );
});

test("a record's link is found by its row, even if it is the only row", () => {
  const flow = onPage('<table><tr><td>Kite<td><a href="/kites/1/edit">Edit</a></table>').click(
    "a",
    { page: DONE },
  );
  expect(codeOf(exported(flow), 1)).toContain(
    '.within({ selector: "tr", text: "Kite" }, (row) => row.clickLink("Edit"))',
  );
});

test("going back is a visit where the browser loaded the page again", () => {
  const page = '<a href="/shop">Shop</a>';
  const back = (reply) =>
    exported(onPage(page).click("a", { page: DONE }).visit("/", reply, "history"));
  expect(codeOf(back({ page }), 2)).toContain('.visit("/")');
  expect(codeOf(back({ page, requests: [] }), 2)).toContain(".goBack()");
});

test("a browser does not seek the words that a script has replaced", () => {
  const flow = (name) =>
    onPage('<button id="sound">Mute</button>')
      .click("#sound")
      .edit(({ steps }) => Object.assign(steps[1].target, { name }));
  expect(codeOf(exported(flow("Sound on"), "playwright"), 1)).toContain('locator("#sound")');
  expect(codeOf(exported(flow("MUTE"), "playwright"), 1)).toContain('name: "Mute"');
});

test.each(["typescript", "playwright"])("%s uploads a valid image", (target) => {
  const page = FORM.replace('id="name"', 'type="file"');
  const flow = onPage(page)
    .upload("[type=file]", "a.png", {}, "image/png")
    .click("button", { page: DONE });
  const [, base64] = /Buffer.from\("(.*?)", "base64"\)/.exec(exported(flow, target).code);
  expect(atob(base64)).toMatch(/^.PNG.*IEND/s);
});

test("Playwright waits for a script to load the same page again", () => {
  const page = '<button>Refresh</button><a href="/">Home</a>';
  const reply = { requests: [request("document", "GET", "/")], page };
  const result = exported(onPage(page).click("button", reply).click("a", reply), "playwright");
  expect(codeOf(result, 1)).toContain('page.waitForEvent("load")');
  expect(codeOf(result, 2)).not.toContain("waitForEvent");
});

test("Playwright drops files on an element that is no file input", () => {
  const flow = onPage('<div id="zone">Drop</div>').upload("#zone", "a.txt");
  expect(codeOf(exported(flow, "playwright"), 1)).toMatch(/\.drop\(\{ files: \{ name: "a.txt"/);
});

test("with a browser, the typescript target hovers, drags and holds keys", () => {
  const hook = { events: [event("hook", "moved", { value: {} })] };
  const flow = onView('<p id="card">Card</p><p id="done">Done</p><button>Add</button>')
    .click("#done")
    .click("#card", hook)
    .click("button")
    .press("button", "k", {})
    .edit(({ steps: [, hover, drag, click, press] }) => {
      Object.assign(hover, { type: "hover" });
      Object.assign(drag, { type: "drag", to: hover.target });
      Object.assign(click, { double: true, modifiers: ["Shift"] });
      Object.assign(press, { modifiers: ["Control"] });
    });
  expect(exported(flow).code).toContain(`{ driver: "browser" })
    .hover("#done")
    .drag("#card", "#done")`);
  expect(exported(flow).code).toContain(`
    .clickButton("Add", { double: true, modifiers: ["Shift"] })
    .press("button", "Control+k");`);
});
