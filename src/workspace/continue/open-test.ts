// Runs a test to its end, and keeps its sandbox open for a recording or a replay.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { ExportOptions } from "../../export/index.ts";
import { startingPoint } from "../../mix/edit/starting-point.ts";
import { ExUnit } from "../../mix/ex-unit.ts";
import type { Sandbox, TestEnding } from "../../mix/run/sandbox.ts";

import { loginHelpers } from "../../project/records.ts";
import type { ProjectInfo } from "../../project/results.ts";
import { readText } from "../../system/changes.ts";
import { UsageError } from "../../system/errors.ts";
import { isInside, pathFrom } from "../../system/paths.ts";

import { ContinuedTest } from "./continued-test.ts";

export interface TestLocation {
  /** Absolute. */
  path: string;
  /**
   * A line in the test to continue. Any other line, or none, starts a new test after the `setup`
   * there.
   */
  line?: number;
}

/** The parts of a project that are needed to run one of its tests. */
export interface TestProject {
  root: string;
  info(signal?: AbortSignal): Promise<ProjectInfo>;
  testFiles(target?: string): Promise<string[]>;
  exportOptions(chosen: ExportOptions): Promise<ExportOptions>;
}

export interface OpenTest {
  sandbox: Sandbox;
  test: ContinuedTest;
  /** The page that the test left. */
  url: string;
  /** What the user should know before they record. */
  notes: string[];
}

/** The target of a test that imports one of these. */
const TARGET_BY_IMPORT = {
  PhoenixTest: "phoenix-test",
  "PhoenixIntegration.Requests": "phoenix-integration",
  TestDispatch: "test-dispatch",
  "Phoenix.LiveViewTest": "live-view-test",
};

export async function openTest(
  project: TestProject,
  { path, line }: TestLocation,
  signal?: AbortSignal,
): Promise<OpenTest> {
  const file = pathFrom(project.root, path);
  const text = await readText(path);
  if (text === undefined) throw new UsageError(`Cannot read ${file}: there is no such file.`);
  if (!(await isInside(project.root, path))) throw new UsageError(`${file} is not in the project.`);
  const start = await startingPoint(text, line).catch((error) => {
    throw error instanceof UsageError
      ? new UsageError(`Cannot use ${file}. ${error.message}`)
      : error;
  });
  const { info, facts, exUnit } = await phoenixApp(project, signal);
  const sandbox = await exUnit.openSandbox({ ...start, path, signal, facts });

  const { head, statement, split, loginLost, ...left } = sandbox.ending;
  const target = targetOf(sandbox.ending, info);
  const continues = { ...left, file, test: start.isNew ? undefined : start.test.name, target };
  const options = { ...(await project.exportOptions({ target })), continues };
  const assets = join(project.root, facts.appFolder, "assets");
  const lacksAssets = existsSync(assets) && !existsSync(join(assets, "../priv/static/assets"));
  const notes = [
    loginLost &&
      "The test keeps its last request's conn in no variable, so the browser uses the login from `conn`.",
    lacksAssets &&
      "The app's assets are not built. If its pages need them, run `mix assets.build`.",
  ];
  return {
    sandbox,
    url: left.origin + left.path,
    test: new ContinuedTest(path, exUnit, text, start, sandbox.ending, options),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

/** Opens a sandbox on the empty test database. With `loggedIn`, it has one logged-in user. */
export async function openEmpty(
  project: TestProject,
  loggedIn: boolean,
  signal?: AbortSignal,
): Promise<Sandbox> {
  const { facts, exUnit } = await phoenixApp(project, signal);
  const login = loggedIn ? loginHelpers(facts).slice(0, 1) : [];
  const setups = login.map(({ name }) => `  setup :${name}\n`).join("");
  const start = await startingPoint(
    `defmodule PipewrightTest do\n  use ${facts.testCase}\n${setups}end\n`,
  );
  const path = join(await exUnit.testFolder(), "pipewright_test.exs");
  return exUnit.openSandbox({ ...start, path, signal, facts });
}

async function phoenixApp(project: TestProject, signal?: AbortSignal) {
  const info = await project.info(signal);
  const { facts, problem } = info;
  if (!facts?.endpoint || !facts.testCase) {
    throw new UsageError(problem ?? "The project has no Phoenix endpoint, or no ConnCase for it.");
  }
  const read = async () => ({ facts });
  const exUnit = new ExUnit({ root: project.root, read }, info.defaults.target ?? "conn-test");
  return { info, facts, exUnit };
}

/** The library that the test is written in. */
function targetOf({ holder, imports }: TestEnding, { defaults }: ProjectInfo): string {
  if (holder === "view") return "live-view-test";
  const [, imported] =
    Object.entries(TARGET_BY_IMPORT).find(
      ([name]) => imports.includes(name) && !(holder === "conn" && name === "PhoenixTest"),
    ) ?? [];
  const target = holder === "session" ? "phoenix-test" : (imported ?? "conn-test");
  return target === "phoenix-test" && defaults.target?.startsWith(target)
    ? defaults.target
    : target;
}
