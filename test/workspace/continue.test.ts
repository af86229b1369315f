// Plain ExUnit has no endpoint to serve, so these hold a test open and add to it without a browser.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { extendTest } from "../../src/mix/edit/extend.ts";
import { startingPoint, startingPointsIn } from "../../src/mix/edit/starting-point.ts";
import { ExUnit } from "../../src/mix/ex-unit.ts";
import { isRunning } from "../../src/system/files.ts";
import { ContinuedTest } from "../../src/workspace/continue/continued-test.ts";
import { ROOT } from "../docs/markdown.ts";
import { ORIGIN, onPage } from "../export/flow.ts";
import { mixFile, projectWith } from "../support/project.ts";

const SOURCE = `defmodule ShopTest do
  use ExUnit.Case, async: true

  setup do
    %{conn: [], order_id: 7, price: 3}
  end

  describe "cart" do
    test "adds", %{conn: conn} do
      alias File, as: Disk
      Disk.write!("pid", System.pid())
      item_id = 12

      conn
      |> Enum.concat([item_id])
    end

    test "fails" do
      assert 1 + 1 == 3
    end
  end

  test "short", do: :ok

  for n <- 1..2 do
    test "made #{n}" do
    end
  end
end
`;
const facts = { schemas: [] };

function shop(source = SOURCE) {
  const made = projectWith({
    "mix.exs": mixFile("Shop", "shop"),
    "test/test_helper.exs": "ExUnit.start()",
    "test/shop_test.exs": source,
  });
  const path = join(made.root, "test/shop_test.exs");
  const exUnit = new ExUnit({ root: made.root, read: async () => ({}) }, "conn-test");
  const open = async (line) => {
    const start = await startingPoint(source, line);
    const sandbox = await exUnit.openSandbox({ ...start, path, facts });
    onTestFinished(sandbox.close);
    return { start, sandbox };
  };
  return { ...made, path, exUnit, open };
}

test("a line stands for its test, or for a new one where it is", async () => {
  expect(await startingPoint(SOURCE, 12)).toMatchObject({ isNew: false, test: { name: "adds" } });
  expect(await startingPoint(SOURCE, 8)).toMatchObject({ isNew: true, test: { first: 22 } });
  expect(await startingPoint(SOURCE)).toMatchObject({ isNew: true, test: { first: 25 } });
  await expect(startingPoint(SOURCE, 23)).rejects.toThrow('"short" is not a plain `do` block');
  await expect(startingPoint(SOURCE, 26)).rejects.toThrow("not in a plain `test` block");
  await expect(startingPoint(SOURCE, 99)).rejects.toThrow("only 29 lines");
  expect((await startingPointsIn(SOURCE)).map(({ line }) => line)).toEqual([1, 23, 8, 9, 18]);
});

test("a test is held at its end, and new steps run on what it left", async () => {
  const source = SOURCE.replaceAll("\n", "\r\n");
  const { open, read, path, exUnit } = shop(source);
  const { start, sandbox } = await open(9);
  const { ending } = sandbox;
  expect(ending.variables.toSorted()).toEqual(["conn", "item_id"]);
  expect(ending.records.map(({ code, param }) => `${code} ${param}`)).toEqual([
    "item_id 12",
    "order_id 7",
  ]);
  const pid = Number(read("pid"));
  expect(isRunning(pid)).toBe(true);
  await sandbox.close();
  expect([await sandbox.closed, isRunning(pid)]).toEqual([undefined, false]);
  expect(read("test/shop_test.exs")).toBe(source);

  // The pipeline stands for a session. More calls go on it, or else it gets a variable.
  const piped = { ...ending, statement: { first: 5, last: 6, open: true } };
  const generated = (body) =>
    `defmodule NewTest do\n  use ExUnit.Case\n\n  import Enum\n\n  test "new" do\n${body}\n  end\n\n  defp is(list, other), do: assert(list == other)\nend\n`;
  const addition = { hasCode: true, session: "session", reads: ["session", "order_id"] };
  for (const [body, isOnePipeline] of [
    ["    session\n    |> concat([order_id])\n    |> is([12, 7])", true],
    ["    is(concat(session, [order_id]), [12, 7])", false],
  ]) {
    const extended = await extendTest(start, piped, generated(body), {
      ...addition,
      isOnePipeline,
    });
    const { after, test } = extended;
    expect(after).not.toMatch(/[^\r]\n/);
    const lost = source.split("\r\n").filter((line) => !after.includes(`${line}\r\n`));
    expect(lost).toEqual(['    test "adds", %{conn: conn} do']);
    expect(await exUnit.run({ path, source: after, test, onRunning() {} })).toBeUndefined();
  }
});

test("a save follows edits elsewhere in the file, and leaves an edited test alone", async () => {
  const { write, read, path, exUnit } = shop();
  const ending = { head: { line: 0 }, contextKeys: [] };
  const left = { origin: ORIGIN, target: "conn-test", imports: [], variables: [], records: [] };
  const options = { continues: { ...ending, ...left } };
  const start = await startingPoint(SOURCE, 9);
  const continued = new ContinuedTest(path, exUnit, SOURCE, start, ending, options);
  const save = async (page) =>
    continued.write(await continued.draft(onPage("", page).recording, { unformatted: true }));
  const edit = (change) => write("test/shop_test.exs", change(read("test/shop_test.exs")));

  await save("/first");
  edit((text) => `# Mine\n${text}`);
  await save("/second");
  const steps = /\n {6}conn = get\(conn, "\/second"\)\n( {6}assert .*\n)+/;
  expect(read("test/shop_test.exs")).toMatch(steps);
  expect(read("test/shop_test.exs").replace(steps, "")).toBe(`# Mine\n${SOURCE}`);
  edit((text) => text.replace("12", "13"));
  await expect(save("/third")).rejects.toThrow("edited meanwhile");
});

test("a test that fails is not held", async () => {
  await expect(shop().open(18)).rejects.toThrow(/fails before its end:\n.*==/s);
});

test("a kill of either side leaves no process", async () => {
  const { open, read, root, path } = shop();
  const { sandbox } = await open(9);
  process.kill(Number(read("pid")), "SIGKILL");
  expect(await sandbox.closed).toMatch("has ended");

  const request = { path, source: SOURCE, test: { first: 9 }, facts };
  const script = `const { openSandbox } = await import("./src/mix/run/sandbox.ts");
    await openSandbox(${JSON.stringify(root)}, ${JSON.stringify(request)});
    console.log("held");`;
  const args = ["--import", "tsx", "--input-type=module", "-e", script];
  const child = spawn(process.execPath, args, { cwd: ROOT });
  onTestFinished(() => void child.kill());
  await new Promise((resolve) => child.stdout.once("data", resolve));
  const pid = Number(read("pid"));
  expect(isRunning(pid)).toBe(true);
  child.kill("SIGKILL");
  // Nothing may be there to reap it.
  const stat = `/proc/${pid}/stat`;
  const isZombie = () => existsSync(stat) && / Z /.test(readFileSync(stat, "utf8"));
  await expect.poll(() => !isRunning(pid) || isZombie()).toBe(true);
});
