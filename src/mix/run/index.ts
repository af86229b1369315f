import { mkdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { SeenPage } from "../../project/results.ts";
import { HUNG, HUNG_MS, type TestFailure, type TestRun } from "../../system/framework.ts";
import { normalized } from "../../system/lines.ts";
import { type ProgramResult, tailOf, withTemporaryFolder } from "../../system/programs.ts";
import { runElixir, SCRIPTS, writeInputs } from "../scripts.ts";
import { failureOf } from "./failures.ts";

/** What scripts/probe.exs has reported. */
interface Reports {
  loaded?: boolean;
  finished?: boolean;
  line?: number;
  message?: string;
}

/** How to run a script that builds on probe.exs. `More` types the extra fields of its reports. */
interface Probe<More, Result> {
  /** The code of the one test file that Mix loads. */
  loader: string;
  inputs?: Record<string, string>;
  signal?: AbortSignal;
  /**
   * The name of an input to run before Mix. It waits for a line on stdin, sent once the test is
   * known.
   */
  preload?: string;
  /** Mix's arguments. */
  args(folder: string): string[];
  onReport(reports: Reports & More): void;
  finish(result: ProgramResult, reports: Reports & More, folder: string): Promise<Result>;
}

export type ProbedTest = Pick<TestRun, "path" | "source" | "test">;

export const LOADER_FILE = "pipewright_test.exs";
const LOADER = `Code.require_file("probe.exs", File.read!(Path.join(__DIR__, "scripts")))
Pipewright.Probe.load(__DIR__)
`;

/** Runs one test with `mix test` in the folder of its app. */
export function runTest(cwd: string, run: TestRun): Promise<TestFailure | undefined> {
  return runProbed(cwd, run, {
    signal: run.signal,
    loader: LOADER,
    args: testArguments,
    onReport: ({ line }) => run.onRunning(line),
    finish: outcomeOf,
  });
}

export function testArguments(folder: string): string[] {
  return ["test", join(folder, LOADER_FILE), "--only", "pipewright"];
}

/** Undefined if the test has passed. */
export async function outcomeOf(
  result: ProgramResult,
  reports: Reports,
  folder: string,
): Promise<TestFailure | undefined> {
  // A project may fail a run for its warnings or its coverage, after the test has passed.
  if (reports.finished && !printedFailure(result.output)) return undefined;
  return { ...explain(result, reports), line: reports.line, page: await pageIn(folder) };
}

export function runProbed<More, Result>(
  cwd: string,
  request: ProbedTest | Promise<ProbedTest>,
  probe: Probe<More, Result>,
): Promise<Result> {
  return withTemporaryFolder(async (folder) => {
    await writeInputs(folder, { ...probe.inputs, scripts: SCRIPTS, [LOADER_FILE]: probe.loader });
    await mkdir(join(folder, "tmp"));
    const written = Promise.resolve(request).then(({ path, source, test }) =>
      writeInputs(folder, { source: normalized(source), path, line: `${test.first}` }),
    );
    if (!probe.preload) await written;
    const before = probe.preload ? ["-r", join(folder, probe.preload), "-S", "mix"] : [];

    const reports = {} as Reports & More;
    const mark = basename(folder);
    const args = [...before, ...probe.args(folder)];
    const result = await runElixir(probe.preload ? "elixir" : "mix", args, {
      cwd,
      signal: probe.signal,
      input: probe.preload && written.then(() => "\n"),
      silenceMs: HUNG_MS,
      temporary: [folder],
      onLine(text) {
        if (!text.startsWith(`${mark}{`)) return false;
        try {
          probe.onReport(Object.assign(reports, JSON.parse(text.slice(mark.length))));
        } catch {
          // The process was killed in the middle of the line.
        }
        return true;
      },
    });
    return probe.finish(result, reports, folder);
  });
}

export function explain(result: ProgramResult, { loaded, line, message }: Reports): TestFailure {
  const { ended, output } = result;
  const printed = printedFailure(output);
  if (ended === "cancelled" || !loaded) return failureOf(result);
  if (ended === "silent" || printed?.includes("(ExUnit.TimeoutError)")) {
    return { ...HUNG, output: printed };
  }
  if (message !== undefined)
    return { kind: "test", message: shortened(message.trim()), output: printed };
  // Its set-up failed, or a linked process such as its LiveView crashed.
  const general = failureOf(result);
  if (general.kind === "database" && line === undefined) return general;
  if (printed) return { kind: "test", message: shortened(printed) };
  if (ended === "failed") return general;
  return {
    kind: "other",
    message: "The test is skipped, so it did not run.",
    output: tailOf(output),
  };
}

/** Cuts long lines. A failed assertion on text quotes the whole page, which we show separately. */
function shortened(message: string): string {
  return message.replace(/^(.{400}).+$/gmu, "$1…");
}

/** ExUnit's report of the failure, without its heading. */
function printedFailure(output: string): string | undefined {
  const [, report] = /^ {2}\d\) .*\n((?: {5}.*\n|\n)+)/m.exec(output) ?? [];
  return report
    ?.replace(/^ {5}/gm, "")
    .replace(/^\S+:\d+\n/, "")
    .trim();
}

async function pageIn(folder: string): Promise<SeenPage | undefined> {
  const text = await readFile(join(folder, "page"), "utf8").catch(() => "");
  const kind = (["page", "view"] as const).find((each) => text.startsWith(`${each}\n`));
  return kind && { kind, html: text.slice(kind.length + 1) };
}
