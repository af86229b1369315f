import { parse } from "@puppeteer/replay";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { exportRecording, targets } from "../../src/export/index.ts";
import { describeStep } from "../../src/recording/describe.ts";
import { RecordingError } from "../../src/recording/error.ts";
import { parseRecording, serializeRecording } from "../../src/recording/file.ts";
import { Replay } from "../../src/session/replay/replay.ts";
import { startApp } from "../app/server.ts";
import { SEEDED_USER } from "../app/store.ts";
import { chromeFlow } from "./chrome-flow.ts";

const ORIGIN = "http://localhost:4000";
const VISIT = { type: "navigate", url: `${ORIGIN}/` };

function open(flow) {
  const notes = [];
  return { ...parseRecording(JSON.stringify(flow), (note) => notes.push(note)), notes };
}
const openSteps = (...steps) => open({ title: "", steps: [VISIT, ...steps] });

test("a flow becomes unproven steps, and each step that is left out is told", () => {
  const { steps, notes } = open(parse(chromeFlow(ORIGIN)));
  expect(steps.map(describeStep)).toEqual([
    "Visit /users/log-in",
    "Fill in “Email” with “owner@example.com”",
    "Fill in “Password” with “••••••”",
    "Press Enter on “Password”",
    "Visit /products",
    "Click “New Product”",
    "Fill in “Name” with “Lute”",
    "Fill in <input> with “12”",
    "Fill in “Category” with “lighting”",
    "Click “In stock”",
    "Click “Save Product”",
  ]);
  expect(new Set(steps.map(({ unproven }) => unproven))).toEqual(new Set(["imported"]));
  expect(notes.map((note) => /steps? (.*?):/.exec(note)[1])).toEqual(["1", "5, 10", "7", "17"]);
  expect(steps.at(-1).comment).toContain("step 17 was left out");
  expect(steps.at(-1).checks).toMatchObject([{ kind: "present" }]);
});

test("a password is masked in values, names, selectors, URLs and the title", () => {
  const selectors = [["text/marker s3cr"], ["input[value='marker s3cret!']"], ["#user_password"]];
  const assertedEvents = [{ type: "navigation", url: `${ORIGIN}/in?p=marker+s3cret%21` }];
  const recording = open({
    title: "log in with marker s3cret!",
    steps: [
      VISIT,
      { type: "change", selectors, value: "marker s3cret!" },
      { type: "change", selectors: [["#again"]], value: "marker s3cret!" },
      { type: "click", selectors, assertedEvents },
    ],
  });
  expect(JSON.stringify(recording)).not.toContain("marker");
  expect(recording.steps[1]).toMatchObject({ value: "__SECRET_1__", secret: { name: "PASSWORD" } });
});

test.each([
  [[{ type: "teleport" }], 'step 2, "type": Chrome Recorder has no step like "teleport"'],
  [[{ type: "change", selectors: ["#a"] }], 'step 2, "value": it is missing'],
  [[{ type: "click", selectors: [] }], 'step 2, "selectors": it is empty'],
])("a bad step is named: %j", (steps, message) => {
  expect(() => openSteps(...steps)).toThrow(new RecordingError(message));
});

test("a password that Show interrupts is one secret, and tokens are masked by label and format", () => {
  const { steps } = openSteps(
    { type: "change", selectors: ["#k", "[type=password]"], value: "marker" },
    { type: "click", selectors: ["aria/Show"] },
    { type: "change", selectors: ["#k"], value: "marker s3cret" },
    { type: "change", selectors: ["aria/API token"], value: "marker two" },
    { type: "change", selectors: ["#note"], value: `sk-proj-${"marker1".repeat(6)}` },
    { type: "change", selectors: ["aria/Secret Santa"], value: "Ada" },
    { type: "navigate", url: `${ORIGIN}/in#id_token=marker123456` },
  );
  expect(JSON.stringify(steps)).not.toContain("marker");
  expect(steps.flatMap(({ value }) => value ?? [])).toEqual([
    ...[1, 1, 3, 4].map((number) => `__SECRET_${number}__`),
    "Ada",
  ]);
});

test("a secret of any length is masked", () => {
  const value = "é+".repeat(20_000);
  const { steps } = openSteps({ type: "change", selectors: ["#password"], value });
  expect(steps[1].value).toBe("__SECRET_1__");
});

test("steps in another tab that become one say so once", () => {
  const at = { target: "http://localhost:4000/help", selectors: ["#name"] };
  const { steps } = openSteps({ type: "click", ...at }, { type: "change", value: "Ada", ...at });
  expect(steps[1].comment).toBe("In Chrome, this was in another tab.");
});

test("only web pages are visited", () => {
  const steps = [
    { type: "navigate", url: "javascript:alert(1)" },
    { type: "click", selectors: ["a"] },
  ];
  expect(() => open({ title: "", steps })).toThrow('step 2: no "navigate" step before it');
});

test("any flow is refused with one line, or gives a valid recording that exports", () => {
  const pieces = [
    "aria/",
    "text/",
    "xpath/",
    "//*",
    "/a[2]",
    "#password",
    "a",
    ">",
    "[",
    '"',
    "\n",
  ];
  const text = fc.oneof(
    fc.string({ unit: "binary", maxLength: 8 }),
    fc.array(fc.constantFrom(...pieces, "http://h/", "Enter", "Tab")).map((all) => all.join("")),
  );
  const selectors = fc.array(fc.oneof(text, fc.array(text, { maxLength: 2 })), { minLength: 1 });
  const types = "navigate click doubleClick hover change keyDown waitForElement customStep close";
  const step = fc.record({
    type: fc.constantFrom(...types.split(" ")),
    url: text,
    value: text,
    key: text,
    selectors,
    assertedEvents: fc.array(fc.record({ type: text, url: text }), { maxLength: 1 }),
  });
  const any = fc.oneof({ arbitrary: step, weight: 30 }, fc.jsonValue({ maxDepth: 1 }));
  let accepted = 0;
  const property = fc.property(
    text,
    fc.array(any),
    fc.constantFrom(...targets),
    (title, steps, { name }) => {
      let recording: ReturnType<typeof parseRecording>;
      try {
        recording = parseRecording(JSON.stringify({ title, steps: [VISIT, ...steps] }));
      } catch (error) {
        expect(error).toBeInstanceOf(RecordingError);
        expect(error.message).toMatch(/^step \d+\P{Cc}+$/u);
        return;
      }
      accepted++;
      expect(parseRecording(serializeRecording(recording))).toEqual(recording);
      expect(exportRecording(recording, { target: name }).steps).toHaveLength(
        recording.steps.length,
      );
      parse(JSON.parse(exportRecording(recording, { target: "chrome-recorder" }).code));
    },
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
  expect(accepted).toBeGreaterThan(150);
});

test("an imported flow replays without a browser, each step as its element needs", async () => {
  const app = await startApp();
  onTestFinished(() => app.close());
  const env = { PIPEWRIGHT_PASSWORD: SEEDED_USER.password };
  const failures = [];
  for await (const report of new Replay(open(chromeFlow(ORIGIN)), { baseUrl: app.url, env }).run())
    if (report.state !== "passed") failures.push(report);
  expect(failures).toEqual([]);
  const [login, product] = app.requests.filter(({ method }) => method === "POST");
  expect(login.params).toContainEqual(["user[password]", SEEDED_USER.password]);
  expect(Object.fromEntries(product.params)).toMatchObject({
    "product[name]": "Lute",
    "product[category]": "lighting",
    "product[in_stock]": "true",
  });
});
