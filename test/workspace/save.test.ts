import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { writeAtomically } from "../../src/system/files.ts";
import { DONE, field, onPage } from "../export/flow.ts";
import { temporaryFolder } from "../support/command.ts";
import { mixFile, projectWith } from "../support/project.ts";

const FORM = `<form method="post" action="/save">${field("Name", "name", 'id="name"')}<button>Save</button></form>`;
const flow = (name) =>
  onPage(FORM).fill("#name", name).click("button", { to: "/people", page: DONE }).recording;
const PACKAGE = { "package.json": "{}" };

test("an Elixir test joins a module in the project's format, and no other byte changes", async () => {
  const file = "test/people_test.exs";
  const lines = [
    "\ufeffdefmodule PeopleTest do",
    "  use Web.ConnCase",
    "",
    '  test  "flow",  do: 1',
    "end",
  ];
  const { read, save } = projectWith({
    "mix.exs": mixFile("Shop", "shop"),
    ".formatter.exs": "[line_length: 40]",
    [file]: lines.join("\r\n"),
  });
  const before = read(file).split("\r\n");
  const name = '#{raise "no"} """';
  const plan = await save(flow(name), { recordingId: "1", file, module: "Web" });
  expect(plan).toMatchObject({ kind: "append", path: file, test: "flow 2", line: 8 });
  const after = read(file).split("\r\n");
  expect([...after.slice(0, 2), ...after.slice(4, 6), after.at(-1)]).toEqual(before);
  expect(after[3]).toBe("  import PhoenixTest");
  expect(after).toContain('    |> fill_in("Name",');
  expect(read(file)).toContain(String.raw`\#{raise`);
  expect(read(file)).not.toMatch(/[^\r]\n/);
});

test("a new file needs no Elixir, unless the project's formatter would change it", async () => {
  const { project, write } = projectWith({
    "mix.exs": mixFile("Shop", "shop"),
    ".formatter.exs": '[inputs: ["**/*.exs"], locals_without_parens: [visit: 2]]',
  });
  const plan = () => project.planSave(flow("Ada"), { recordingId: "1", module: "Web" });
  await project.info();
  const { PATH } = process.env;
  vi.stubEnv("PATH", "");
  const usual = await plan();
  expect(usual).toMatchObject({ kind: "new", test: "flow", line: 6 });
  expect(usual.diff).toContain('|> fill_in("Name", with: "Ada")');

  vi.stubEnv("PATH", PATH);
  write(".formatter.exs", "[line_length: 30]");
  expect((await plan()).diff).toContain('|> fill_in("Name",\n');
});

test("a recording updates its own test, and never a hand edit or another's", async () => {
  const { read, write, save } = projectWith(PACKAGE);
  const [one, two] = ["1", "2"].map((recordingId) => ({ recordingId, target: "playwright" }));
  const path = "tests/flow.spec.ts";
  expect(await save(flow("Ada"), one)).toMatchObject({ kind: "new", path });
  expect(await save(flow("Ada"), one)).toMatchObject({ kind: "unchanged", diff: "" });
  expect(await save(flow("Bob"), two)).toMatchObject({ kind: "new", path: "tests/flow-2.spec.ts" });
  expect(await save(flow("Bob"), { ...two, file: path })).toMatchObject({
    kind: "append",
    test: "flow 2",
  });

  const before = `// Mine\n${read(path)}`;
  write(path, before);
  const update = await save(flow("Eve"), one);
  expect(update.diff).toMatch(/^-.*"Ada".*\n\+.*"Eve"/m);
  expect(read(path)).toBe(before.replace("Ada", "Eve"));

  write(path, before);
  const refusal = await save(flow("Zoe"), one);
  expect(refusal).toMatchObject({
    kind: "refused",
    reason: expect.stringContaining("edited by hand"),
  });
  expect(read(path)).toBe(before);
});

test("a file that is edited during a save stays as it was edited", async () => {
  const file = "tests/a.spec.ts";
  const { root, project, read, write } = projectWith({ ...PACKAGE, [file]: "// One\n" });
  const options = { recordingId: "1", target: "playwright", file };
  const { id } = await project.planSave(flow("Ada"), options);
  write(file, "// Two\n");
  expect(await project.save(flow("Ada"), options, id)).toMatchObject({ kind: "refused" });
  const late = writeAtomically(join(root, file), "", { before: "// One\n" });
  await expect(late).rejects.toThrow("it was edited meanwhile");
  expect([read(file), readdirSync(join(root, "tests"))]).toEqual(["// Two\n", ["a.spec.ts"]]);
});

test("no path leaves the project", async () => {
  const { root, project, save } = projectWith(PACKAGE);
  const options = { recordingId: "1", target: "playwright" };
  const titled = await project.planSave({ ...flow("Ada"), title: "../../up" }, options);
  expect(titled.path).toBe("tests/up.spec.ts");
  for (const file of ["../a.spec.ts", "package.json"]) {
    await expect(save(flow("Ada"), { ...options, file })).rejects.toThrow(
      "not one of the project's",
    );
  }
  const outside = temporaryFolder();
  symlinkSync(outside, join(root, "tests"));
  const message = expect.stringContaining("leads out of the project");
  expect(await save(flow("Ada"), options)).toMatchObject({ kind: "refused", reason: message });
  expect(await project.run(flow("Ada"), options)).toMatchObject({ failure: { message } });
  expect(readdirSync(outside)).toEqual([]);
});
