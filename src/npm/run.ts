import { mkdir, readFile, rm, rmdir, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { CANCELLED, HUNG, HUNG_MS, type TestFailure, type TestRun } from "../system/framework.ts";
import { type ProgramResult, runProgram, tailOf, withTemporaryFolder } from "../system/programs.ts";
import type { Report, Runner } from "./runners.ts";

/**
 * Runs a temporary copy of the file, next to `path`: both runners refuse files outside the project.
 */
export function runTest(
  runner: Runner,
  command: string,
  cwd: string,
  { path, source, test, signal, onRunning }: TestRun,
): Promise<TestFailure | undefined> {
  return withTemporaryFolder(async (folder) => {
    const file = join(dirname(path), `${basename(folder)}${runner.suffix}`);
    const page = join(folder, "page.html");
    const created = await mkdir(dirname(file), { recursive: true });
    try {
      await writeFile(file, `${source}\n${runner.probe(page)}\n`);
      const { args, env } = runner.start({ file, test: test.name, line: test.first, folder });
      onRunning();
      const options = { cwd, env, signal, silenceMs: 2 * HUNG_MS, temporary: [folder, file] };
      const result = await runProgram(process.execPath, [command, ...args], options);
      const json = await readFile(join(folder, "report.json"), "utf8").catch(() => undefined);
      const report = json ? runner.report(json) : undefined;
      if (report?.passed) return undefined;

      const html = await readFile(page, "utf8").catch(() => undefined);
      const error = stripVTControlCharacters(report?.error ?? "");
      const lines = [...error.matchAll(new RegExp(`${basename(file)}:(\\d+)`, "g"))].map((at) =>
        Number(at[1]),
      );
      return {
        ...explain(runner, result, report, error.replaceAll(basename(file), basename(path))),
        line: lines.find((line) => test.first < line && line <= test.last),
        page: html ? { kind: "page", html } : undefined,
      };
    } finally {
      await rm(file, { force: true });
      // Remove the folders that were created for the copy, if they are empty.
      for (
        let empty = dirname(file);
        created && empty.startsWith(created);
        empty = dirname(empty)
      ) {
        await rmdir(empty).catch(() => {});
      }
    }
  });
}

function explain(
  { name }: Runner,
  { ended, output }: ProgramResult,
  report: Report | undefined,
  error: string,
): TestFailure {
  if (ended === "cancelled") return CANCELLED;
  const message = error.split(/\n\s+at |\n\n\s+\d+ \|/)[0]?.trim() ?? "";
  if (ended === "silent" || /Test timed out in|STACK_TRACE_ERROR|^Test timeout of/.test(message)) {
    return { ...HUNG, output: error };
  }
  if (/Cannot find (package|module)|Executable doesn't exist/.test(message)) {
    const message = "The project lacks a package or a browser. Run `pipewright init`.";
    return { kind: "dependency", message, output: error };
  }
  if (report?.broken) return { kind: "compile", message: `The test does not load: ${message}` };
  if (message && !message.includes("No tests found")) return { kind: "test", message };
  const advice = `${name} did not run the test. Check that its config includes the test's folder.`;
  return { kind: "other", message: advice, output: tailOf(output) };
}
