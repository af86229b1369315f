import { join } from "node:path";
import {
  type Framework,
  type Installation,
  type MergeRequest,
  missingDependency,
  type TestRun,
} from "../system/framework.ts";
import { filesIn, folderWith, PACKAGE_ROOT } from "../system/paths.ts";
import { runProgram } from "../system/programs.ts";
import { mergeTest } from "./merge.ts";
import { outlineOf } from "./outline.ts";
import { commandOf, installCommand, packageFolder } from "./packages.ts";
import { runTest } from "./run.ts";
import { playwright, type Runner, vitest } from "./runners.ts";

const RUNNER_BY_TARGET: Record<string, Runner> = { typescript: vitest, playwright };
/** Where a project keeps its package.json, if not at its root. */
const SUBFOLDERS = ["assets", "e2e"];

/** The target whose runner is installed there. */
export function installedTarget(root: string): string | undefined {
  return ["playwright", "typescript"].find((target) =>
    packageFolder(RUNNER_BY_TARGET[target]?.package ?? "", root),
  );
}

/** The tests of a TypeScript target. */
export class NodeTests implements Framework {
  name: string;
  #root: string;
  #runner: Runner;

  constructor(
    root: string,
    readonly target: string,
  ) {
    const runner = RUNNER_BY_TARGET[target] ?? vitest;
    const folders = [root, ...SUBFOLDERS.map((name) => join(root, name))];
    this.#root = folders.find((folder) => packageFolder(runner.package, folder)) ?? root;
    this.#runner = runner;
    this.name = runner.name;
  }

  async installation(): Promise<Installation> {
    const cwd = this.#root;
    const lacks = (name: string) => !packageFolder(name, cwd);
    const packages = lacks(this.#runner.package) ? [this.#runner.package] : [];
    // The npm package with this name is not ours, so install this copy by its path.
    if (this.#runner === vitest && lacks("pipewright")) {
      packages.push(PACKAGE_ROOT);
    }
    const commands: Installation["commands"] = [];
    if (packages.length > 0 && folderWith("package.json", cwd) !== cwd) {
      commands.push({ cwd, argv: ["npm", "init", "--yes"] });
    }
    if (packages.length > 0) commands.push({ cwd, argv: installCommand(cwd, packages) });
    if (packages.includes(playwright.package)) {
      commands.push({ cwd, argv: ["npx", "playwright", "install", "chromium"] });
    }
    return { changes: [], commands, manual: [] };
  }

  testFolder() {
    return this.#runner.testFolder(this.#root, commandOf(this.#runner.package, this.#root));
  }

  async testFiles() {
    const files = await filesIn(await this.testFolder());
    return files.filter((path) => /\.(test|spec)\.m?ts$/.test(path));
  }

  async testsIn(sources: string[]) {
    return sources.map((source) => outlineOf(source).filter(({ kind }) => kind === "test"));
  }

  async format(path: string, source: string) {
    const [prettier, biome] = ["prettier", "@biomejs/biome"].map((name) =>
      commandOf(name, this.#root),
    );
    const args = prettier
      ? [prettier, "--stdin-filepath", path]
      : biome && [biome, "format", "--stdin-file-path", path];
    if (!args) return source;
    const { ended, stdout } = await runProgram(process.execPath, args, {
      cwd: this.#root,
      input: source,
    });
    return ended === "ok" && stdout ? stdout : source;
  }

  merge(request: MergeRequest) {
    return mergeTest(request, async (lines) => {
      if (!request.format) return lines;
      return (await this.format(request.path, `${lines.join("\n")}\n`)).trimEnd().split("\n");
    });
  }

  async run(run: TestRun) {
    const command = commandOf(this.#runner.package, this.#root);
    if (command) return runTest(this.#runner, command, this.#root, run);
    return missingDependency(this.#runner.package, this.target);
  }
}
