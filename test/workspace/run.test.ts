import { readdirSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { exportRecording } from "../../src/export/index.ts";
import { replanFailedStep } from "../../src/workspace/replan.ts";
import { DONE, onPage } from "../export/flow.ts";
import { runnableProject } from "../support/project.ts";

const link = (path) => `<div><a href="${path}">Open</a></div>`;
const FORM = '<form method="post" action="/next"><button>Save</button></form>';
const recorded = (page, selector) => onPage(page).click(selector, { page: DONE }).recording;

test.each(["typescript", "playwright"])(
  "a run with %s fails at its step, with the page, and leaves no file",
  async (target) => {
    const { root, project } = await runnableProject({ "/": FORM, "/next": "<h1>Broken</h1>" });
    const files = readdirSync(root);
    const recording = onPage(FORM)
      .click("button", { page: DONE + link("/") })
      .click("a", { page: "<h1>Home</h1>" }).recording;
    expect(await project.run(recording, { recordingId: "1", target })).toEqual({
      steps: ["passed", "failed", "not-reached"],
      failure: {
        kind: "test",
        step: 1,
        message: expect.stringContaining("Done"),
        page: { kind: "page", html: expect.stringContaining("<h1>Broken</h1>") },
      },
    });
    expect(readdirSync(root)).toEqual(files);
  },
);

test("the page of a failure has no secret from the environment", async () => {
  vi.stubEnv("PIPEWRIGHT_PASSWORD", "correct-horse-battery");
  onTestFinished(() => vi.unstubAllEnvs());
  const { project } = await runnableProject({
    "/": FORM,
    "/next": "<h1>Wrong: correct-horse-battery</h1>",
  });
  const { failure } = await project.run(recorded(FORM, "button"), {
    recordingId: "1",
    target: "typescript",
  });
  expect(failure.page.html).toContain("Wrong:");
  expect(failure.page.html).not.toContain("correct-horse-battery");
});

test("a step is planned again on the page that the test saw", async () => {
  const page = `<main>${link("/next")}</main>`;
  const { project } = await runnableProject({
    "/": `<nav>${link("/help")}</nav>${page}`,
    "/next": DONE,
  });
  const options = { recordingId: "1", target: "typescript" };
  const result = await project.run(recorded(page, "a"), options);
  expect(result).toMatchObject({ steps: ["passed", "passed"], learned: { steps: [1] } });
  expect(exportRecording(result.learned.recording, options).code).toMatch(/"main".*"Done"/s);
});

test("but never onto another row, nor at the cost of an assertion", async () => {
  const rows = (...names) =>
    `<table>${names.map((name) => `<tr><td>${name}<td><a href="/next">Edit</a>`).join("")}</table>`;
  const learn = async (recording, html) => {
    const seen = { step: 1, page: { kind: "page", html } };
    const exportOf = async (each) => exportRecording(each);
    const learned = await replanFailedStep(recording, await exportOf(recording), seen, exportOf);
    return learned && (await exportOf(learned)).code;
  };
  const recording = recorded(rows("Kite"), "a");
  expect(await learn(recording, rows("Lamp", "Kite"))).toMatch(/Kite.*"Done"/s);
  expect(await learn(recording, rows("Lamp", "Ball"))).toBeUndefined();
  expect(await learn(recording, rows("Kite", "Kite"))).toBeUndefined();
  // With that heading there before the click, the planner would assert something else.
  const heading = "<h1>Edit kite</h1>";
  const headed = onPage(rows("Kite")).click("a", { page: heading }).recording;
  expect(await learn(headed, heading + rows("Lamp", "Kite"))).toBeUndefined();
  expect(await learn(headed, rows("Lamp", "Kite"))).toContain("Edit kite");
});
