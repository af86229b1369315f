// Runs many tests in one `mix test`, and returns each test's calls and the pages that it saw.
import { existsSync, readFileSync } from "node:fs";
import { mkdir, readdir } from "node:fs/promises";
import { join } from "node:path";
import type { Failure, SourceFile, TracedCall, TracedPage } from "../../repair/trace.ts";

import { HUNG_MS } from "../../system/framework.ts";
import { BOM } from "../../system/lines.ts";
import { withTemporaryFolder } from "../../system/programs.ts";
import { parseWith, runElixir, SCRIPTS, writeInputs } from "../scripts.ts";
import { failureOf } from "./failures.ts";
import { LOADER_FILE } from "./index.ts";

export interface FileToTrace {
  path: string;
  text: string;
  /** The first lines of the tests that need not run. */
  skip: number[];
}

export interface TracedTest {
  module: string;
  /** As ExUnit names it, such as "test Index lists all products". */
  name: string;
  line: number;
  failure?: Failure;
  calls: TracedCall[];
}

export interface TracedFile {
  source: SourceFile;
  tests: TracedTest[];
}

/** Mix failed before it ran the tests. */
export class NotRunError extends Error {}

/** `cwd` is the folder of the files' app. */
export function traceTests(cwd: string, files: FileToTrace[]): Promise<TracedFile[]> {
  return withTemporaryFolder(async (folder) => {
    await mkdir(join(folder, "tmp"));
    await writeInputs(folder, {
      count: `${files.length}`,
      [LOADER_FILE]: "Pipewright.Trace.load(__DIR__)\n",
    });
    for (const [index, { path, text, skip }] of files.entries()) {
      await writeInputs(folder, {
        // The BOM is three bytes, so three spaces keep all byte offsets.
        [`source-${index}`]: text.replace(BOM, "   "),
        [`path-${index}`]: path,
        [`skip-${index}`]: skip.join(" "),
      });
    }
    // Require the script before Mix: ExUnit starts its formatter before it loads any test file.
    const script = ["-r", join(SCRIPTS, "trace.exs"), "-S", "mix"];
    const test = ["test", join(folder, LOADER_FILE), "--formatter", "Pipewright.Trace.Formatter"];
    const options = { cwd, silenceMs: HUNG_MS, temporary: [folder] };
    const result = await runElixir("elixir", [...script, ...test], options);
    if (!existsSync(join(folder, "loaded")) || result.ended === "silent") {
      const { kind, message, output } = failureOf(result);
      throw new NotRunError(kind === "other" && output ? `${message}\n${output}` : message);
    }

    const names = (await readdir(folder)).filter((name) => name.startsWith("test-"));
    const pages = new Map<string, TracedPage>();
    const tests = names.flatMap((name) => readTest(folder, name, pages) ?? []);
    return files.map(({ text }, index) => ({
      source: readSource(readFileSync(join(folder, `file-${index}`), "utf8"), text),
      tests: tests.filter(({ file }) => file === index).sort((a, b) => a.line - b.line),
    }));
  });
}

function readSource(json: string, text: string): SourceFile {
  const bytes = Buffer.from(text);
  const isAscii = bytes.length === text.length;
  const toIndex = (key: string, value: unknown) =>
    !isAscii && (key === "start" || key === "end")
      ? bytes.toString("utf8", 0, value as number).length
      : value;
  return { ...JSON.parse(json, toIndex), text };
}

function readTest(folder: string, name: string, pages: Map<string, TracedPage>) {
  const calls = new Map<number, TracedCall>();
  const withHtml = (page?: TracedPage) => {
    if (!page) return undefined;
    const key = JSON.stringify(page);
    if (!pages.has(key))
      pages.set(key, { ...page, html: readFileSync(join(folder, `page-${page.html}`), "utf8") });
    return pages.get(key);
  };
  for (const line of readFileSync(join(folder, name), "utf8").trim().split("\n")) {
    const { id, outcome, result, ...call } = JSON.parse(line);
    const known = calls.get(id);
    if (outcome) return { ...outcome, calls: [...calls.values()] } as TracedTest & { file: number };
    if (known) known.result = { ...result, page: withHtml(result.page) };
    else calls.set(id, { ...call, page: withHtml(call.page) });
  }
  return undefined;
}

/** The tests that `mix test --failed` would run. Null means all tests, as after a compile error. */
export function lastFailures(root: string): Promise<{ path: string; name: string }[] | null> {
  return parseWith("failed", { root });
}
