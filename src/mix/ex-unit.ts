import { readFile, realpath } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { needsOf } from "../project/needs.ts";
import {
  type Framework,
  type MergeRequest,
  missingDependency,
  type TestFailure,
  type TestRun,
} from "../system/framework.ts";
import { filesIn, folderWith, isInside, pathFrom } from "../system/paths.ts";
import { type FormatBlock, mergeTest } from "./edit/merge.ts";
import { namedAfter } from "./edit/module-name.ts";
import { ofKind, outlinesOf, testInExport, testModule, testsIn } from "./edit/outline.ts";
import { mixInstallation } from "./init/index.ts";
import type { MixProject } from "./project.ts";
import { runTest } from "./run/index.ts";
import { openSandbox, type Sandbox, type SandboxRequest } from "./run/sandbox.ts";
import { runElixir } from "./scripts.ts";

export class ExUnit implements Framework {
  name = "ExUnit";
  testInExport = testInExport;
  testsIn = testsIn;

  constructor(
    private project: Pick<MixProject, "root" | "read"> & Partial<Pick<MixProject, "standby">>,
    readonly target: string,
  ) {}

  installation() {
    return mixInstallation(this.project, this.target);
  }

  async testFolder() {
    const { facts, declared } = await this.project.read();
    return resolve(this.project.root, (facts ?? declared)?.testFolder ?? "test/features");
  }

  async testFiles() {
    const { facts, declared } = await this.project.read();
    const app = resolve(this.project.root, (facts ?? declared)?.appFolder ?? ".");
    const [tests = "test"] = pathFrom(app, await this.testFolder()).split("/");
    return (await filesIn(join(app, tests))).filter((path) => path.endsWith("_test.exs"));
  }

  async usesProjectTestCase(existing: string) {
    const [{ facts }, [file = []]] = [await this.project.read(), await outlinesOf([existing])];
    return ofKind(testModule(file)?.items ?? [], "use").some(
      ({ name }) => name === facts?.testCase || name === facts?.webModule,
    );
  }

  async nameModule(path: string, source: string) {
    const own = await realpath(path).catch(() => path);
    const others = (await this.testFiles()).filter((each) => each !== own);
    const texts: string[] = [];
    for (const other of others) texts.push(await readFile(other, "utf8").catch(() => ""));
    return namedAfter(path, source, (head) => texts.some((text) => text.includes(head)));
  }

  async isExportFormatted(path: string) {
    const [{ usualFormat }, app] = [await this.project.read(), await this.#appOf(path)];
    // A folder inside the app may have settings of its own.
    const nearest = folderWith(".formatter.exs", dirname(path)) ?? app;
    const isUsual = usualFormat?.includes(pathFrom(this.project.root, app) || ".");
    return Boolean(isUsual) && nearest.length <= app.length;
  }

  async format(path: string, source: string) {
    const cwd = await this.#appOf(path);
    const args = ["format", "--stdin-filename", pathFrom(cwd, path), "-"];
    const { ended, stdout } = await runElixir("mix", args, { cwd, input: source });
    // Mix may first report that it compiled the formatter's plugins.
    const start = stdout.search(/^defmodule /m);
    return ended === "ok" && start >= 0 ? stdout.slice(start) : source;
  }

  async merge(request: MergeRequest) {
    const format: FormatBlock = async (lines, nested) => {
      if (!request.format) return lines;
      const around = ["defmodule BlockTest do", ...(nested ? ['  describe "block" do'] : [])];
      const source = [...around, ...lines, ...around.map(() => "end"), ""].join("\n");
      const formatted = (await this.format(request.path, source)).split("\n");
      return formatted.slice(around.length, -around.length - 1);
    };
    return mergeTest(request, (await this.project.read()).facts, format);
  }

  async run(run: TestRun): Promise<TestFailure | undefined> {
    const [app, standby] = [await this.#appOf(run.path), run.keepStandby && this.project.standby];
    const failure = await (standby ? standby.run(app, run) : runTest(app, run));
    if (failure?.kind !== "compile" && failure?.kind !== "test") return failure;
    const { facts } = await this.project.read(run.signal);
    const { dependencies = [], config = [] } = facts ? needsOf(facts, this.target) : {};
    const lacking = failure.kind === "compile" ? dependencies[0]?.name : undefined;
    const unset = /endpoint/i.test(failure.message) ? config[0] : undefined;
    if (!lacking && !unset) return failure;
    return missingDependency(lacking ?? `\`${unset}\``, this.target);
  }

  async openSandbox(request: SandboxRequest): Promise<Sandbox> {
    return openSandbox(await this.#appOf(request.path), request);
  }

  /** In an umbrella, each app has its own tests and its own formatter. */
  async #appOf(path: string): Promise<string> {
    const { root } = this.project;
    if (await isInside(root, path)) return folderWith("mix.exs", dirname(path)) ?? root;
    return folderWith("mix.exs", await this.testFolder()) ?? root;
  }
}
