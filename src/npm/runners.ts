// How Vitest and Playwright are started, and what their JSON reports say.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runProgram } from "../system/programs.ts";

export interface Report {
  passed: boolean;
  /** The first error, with its stack. */
  error?: string;
  /** The file could not be loaded, so no test started. */
  broken: boolean;
}

export interface Runner {
  name: string;
  package: string;
  suffix: string;
  /** Code for the end of the file, which writes the page that a failed test saw to `page`. */
  probe(page: string): string;
  start(run: { file: string; test: string; line: number; folder: string }): {
    args: string[];
    env?: Record<string, string>;
  };
  /** Reads `report.json` in the folder. */
  report(json: string): Report;
  testFolder(root: string, command?: string): Promise<string>;
}

const escaped = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");

function usualFolder(root: string, names: string[]): string {
  return join(root, names.find((name) => existsSync(join(root, name))) ?? `${names[0]}`);
}

interface VitestFile {
  message?: string;
  assertionResults: { status: string; failureMessages?: string[] }[];
}

export const vitest: Runner = {
  name: "Vitest",
  package: "vitest",
  suffix: ".test.ts",
  probe: (page) => `import { writeFileSync as __write } from "node:fs";
(globalThis as any)[Symbol.for("pipewright.failedOn")] = (html: string) => __write(${JSON.stringify(page)}, html);`,
  start: ({ file, test, folder }) => ({
    args: [
      ...["run", file, "--testNamePattern", `(^| )${escaped(test)}$`, "--coverage.enabled=false"],
      ...["--no-cache", "--reporter=json", `--outputFile=${join(folder, "report.json")}`],
    ],
  }),
  report(json) {
    const [file]: VitestFile[] = JSON.parse(json).testResults;
    const tests = file?.assertionResults ?? [];
    const failed = tests.find(({ status }) => status === "failed");
    return {
      passed: !failed && tests.some(({ status }) => status === "passed"),
      error: failed?.failureMessages?.[0] ?? (file?.message || undefined),
      broken: Boolean(file) && tests.length === 0,
    };
  },
  testFolder: async (root) => usualFolder(root, ["test", "tests"]),
};

interface PlaywrightError {
  message?: string;
  stack?: string;
}

interface PlaywrightSuite {
  suites?: PlaywrightSuite[];
  specs?: { tests: { results: { errors: PlaywrightError[] }[] }[] }[];
}

function errorsIn({ suites = [], specs = [] }: PlaywrightSuite): PlaywrightError[] {
  const results = specs.flatMap(({ tests }) => tests).flatMap((test) => test.results);
  return [...results.flatMap(({ errors }) => errors), ...suites.flatMap(errorsIn)];
}

export const playwright: Runner = {
  name: "Playwright",
  package: "@playwright/test",
  suffix: ".spec.ts",
  probe: (page) => `import { writeFileSync as __write } from "node:fs";
test.afterEach(async ({ context }, { error }) => {
  const html = error && (await context.pages().at(-1)?.content().catch(() => ""));
  if (html) __write(${JSON.stringify(page)}, html);
});`,
  start: ({ file, line, folder }) => ({
    args: [
      ...["test", `${escaped(file.replaceAll("\\", "/"))}:${line}`, "--retries=0", "--workers=1"],
      ...["--max-failures=1", "--reporter=json", `--output=${join(folder, "results")}`],
    ],
    env: { PLAYWRIGHT_JSON_OUTPUT_NAME: join(folder, "report.json") },
  }),
  report(json) {
    const report = JSON.parse(json);
    const own = errorsIn(report);
    // Use the last error: after a test timeout, it is that of the call that was waiting.
    const [error]: PlaywrightError[] = own.length > 0 ? own.toReversed() : report.errors;
    return {
      passed: report.stats.unexpected === 0 && report.stats.expected > 0,
      error: error?.stack ?? error?.message,
      broken: own.length === 0 && /SyntaxError|Cannot find/.test(error?.message ?? ""),
    };
  },
  async testFolder(root, command) {
    const args = [command ?? "", "test", "--list", "--reporter=json", "no such file"];
    const { stdout = "" } = command ? await runProgram(process.execPath, args, { cwd: root }) : {};
    try {
      const { testDir } = JSON.parse(stdout.slice(stdout.search(/^\{/m))).config.projects.at(-1);
      if (testDir !== root) return testDir;
    } catch {
      // Without its config, Playwright finds a test anywhere.
    }
    return usualFolder(root, ["tests", "e2e", "test"]);
  },
};
