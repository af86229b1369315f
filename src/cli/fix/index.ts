import { existsSync, realpathSync } from "node:fs";
import { stat } from "node:fs/promises";
import { relative } from "node:path";
import { flatten, type Item, ofKind, outlinesOf } from "../../mix/edit/outline.ts";
import { MixProject } from "../../mix/project.ts";
import { lastFailures, NotRunError } from "../../mix/run/trace.ts";
import { diffOf, readText } from "../../system/changes.ts";
import { UsageError } from "../../system/errors.ts";
import { writeAtomically } from "../../system/files.ts";
import { filesIn, isInside, pathFrom } from "../../system/paths.ts";
import { type FileToFix, fixTests } from "../../workspace/fix/index.ts";
import { whileCompiling } from "../project.ts";
import { readRecording } from "../read-recording.ts";
import { Interrupted, terminalPrompter } from "./ask.ts";
import { indented, report } from "./report.ts";

export interface FixFlags {
  write?: boolean;
  recording?: string[];
}

export async function fixCommand(places: string[], flags: FixFlags): Promise<void> {
  const project = MixProject.find(realpathSync(process.cwd()));
  if (!project)
    throw new UsageError("There is no Mix project here. Run fix in a folder with a mix.exs.");
  const recordings = await Promise.all((flags.recording ?? []).map(readRecording));
  const files = await (places.length > 0
    ? namedFiles(places, project.root)
    : failedFiles(project.root));
  if (files.length === 0) {
    console.error("No test failed in the last `mix test`. To check some anyway, name their files.");
    return;
  }
  await checkSyntax(files);
  await whileCompiling(project.read());

  const isTerminal = process.stdin.isTTY && process.stderr.isTTY;
  const outcome = await fixTests(project, files, {
    recordings,
    ask: isTerminal ? terminalPrompter(process.stdin, process.stderr) : undefined,
    onRun: (round) => console.error(round === 1 ? "Running the tests…" : "Running them again…"),
  }).catch((error) => {
    if (error instanceof Interrupted) console.error("\nStopped. Nothing was changed.");
    else if (error instanceof NotRunError)
      console.error(
        `The tests did not run, so nothing was changed.\n${indented(error.message.split("\n"))}`,
      );
    else throw error;
    process.exitCode = 1;
  });
  if (!outcome) return;
  const { changes, tests } = outcome;
  if (tests.length === 0) throw new UsageError("No test ran. They may be skipped or excluded.");
  for (const change of changes) console.log(diffOf(pathFrom(project.root, change.path), change));
  if (flags.write)
    for (const change of changes) await writeAtomically(change.path, change.after, change);
  report(tests, { isWritten: flags.write, wasAsked: isTerminal });
  if (tests.some(({ state }) => state === "failed")) process.exitCode = 1;
}

async function checkSyntax(files: FileToFix[]): Promise<void> {
  // Parse all files in one Elixir run. Only after an error, parse each to find the bad one.
  const error = await outlinesOf(files.map(({ text }) => text)).then(
    () => undefined,
    (cause) => cause,
  );
  for (const { path, text } of error ? files : []) await outlineOf(path, text);
}

async function outlineOf(path: string, text: string): Promise<Item[]> {
  const [items = []] = await outlinesOf([text]).catch(({ message }) => {
    throw new UsageError(`Cannot read ${relative(".", path)}. ${message}`);
  });
  return items;
}

/** Resolves the command's arguments: folders, files, or FILE:LINE of a test or a `describe`. */
async function namedFiles(places: string[], root: string): Promise<FileToFix[]> {
  const lines = new Map<string, number[]>();
  for (const place of places) {
    const [, name = place, numbers = ""] = /^(.+?)((?::\d+)*)$/.exec(place) ?? [];
    if (!existsSync(name)) throw new UsageError(`Cannot read ${name}: there is no such file.`);
    const real = realpathSync(name);
    if (!(await isInside(root, real))) throw new UsageError(`${name} is not in this project.`);
    const isFolder = (await stat(real)).isDirectory();
    const paths = isFolder
      ? (await filesIn(real)).filter((path) => path.endsWith("_test.exs"))
      : [real];
    if (!paths[0]?.endsWith(".exs")) throw new UsageError(`${name} has no ExUnit tests.`);
    // Line 0 stands for the whole file.
    const own = numbers ? numbers.split(":").slice(1).map(Number) : [0];
    for (const path of paths) lines.set(path, [...(lines.get(path) ?? []), ...own]);
  }

  const files: FileToFix[] = [];
  for (const [path, wanted] of lines) {
    const text = (await readText(path)) ?? "";
    const items = wanted.includes(0) ? [] : await outlineOf(path, text);
    const blocks = ofKind(flatten(items), "describe", "test");
    const spans = wanted.map((line) => {
      if (wanted.includes(0)) return { first: 0, last: Number.POSITIVE_INFINITY };
      const block = blocks.findLast(({ first, last }) => first <= line && line <= last);
      if (!block) throw new UsageError(`There is no test at ${relative(".", path)}:${line}.`);
      return block;
    });
    files.push({
      path,
      text,
      includes: ({ line }) => spans.some(({ first, last }) => first <= line && line <= last),
    });
  }
  return files;
}

async function failedFiles(root: string): Promise<FileToFix[]> {
  const failed = await lastFailures(root);
  if (!failed) {
    throw new UsageError(
      "The last `mix test` stopped before it ran its tests. Name the files to fix.",
    );
  }
  const files: FileToFix[] = [];
  for (const path of new Set(failed.map((test) => test.path).sort())) {
    const text = (await isInside(root, path)) ? await readText(path) : undefined;
    const names = failed.filter((test) => test.path === path).map(({ name }) => name);
    if (text !== undefined)
      files.push({ path, text, includes: ({ name }) => names.includes(name) });
  }
  return files;
}
