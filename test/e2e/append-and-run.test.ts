import { expect, test } from "vitest";
import { DONE, onPage } from "../export/flow.ts";
import { runCommand } from "../support/command.ts";
import { projectWith, runnableProject } from "../support/project.ts";

const FORM = '<form method="post" action="/next"><button>Save</button></form>';
const { recording } = onPage(FORM).click("button", { page: DONE });
const RECORDING = JSON.stringify({ ...recording, title: "" });

test("export names a test after its file, adds another, and keeps a hand edit", async () => {
  const { root, read, write } = projectWith({ "flow.json": RECORDING });
  const out = "save_form_test.exs";
  const run = (...flags) =>
    runCommand(["export", "flow.json", "--out", out, ...flags], { cwd: root });
  await run();
  expect(read(out)).toMatch(/^defmodule MyAppWeb.SaveFormTest do.*test "save form"/s);
  expect(await run("--append", "--title", "Save again")).toMatchObject({ status: 0 });
  expect(read(out).match(/test "[^"]*"|import \w+/g)).toEqual([
    "import PhoenixTest",
    'test "save form"',
    'test "save again"',
  ]);

  const edited = read(out).replaceAll("Done", "Mine");
  write(out, edited);
  const refused = await run("--append", "--title", "Save again");
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("edited by hand") });
  expect([(await run()).status, read(out)]).toEqual([2, edited]);
});

test("export --run exits with 1 and names the step once the feature breaks", async () => {
  const pages = { "/": FORM, "/next": DONE };
  const { root, write } = await runnableProject(pages);
  write("flow.json", RECORDING);
  const args = ["export", "flow.json", "--target", "typescript", "--out", "a.test.ts", "--run"];
  expect(await runCommand(args, { cwd: root })).toMatchObject({ status: 0 });
  pages["/next"] = "<h1>Broken</h1>";
  expect(await runCommand(args, { cwd: root })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/failed at step 2, Click “Save”:\n.*Done/),
  });
});
