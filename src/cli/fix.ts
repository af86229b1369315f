import { existsSync, realpathSync } from "node:fs";
import { stat } from "node:fs/promises";
import { relative } from "node:path";
import { createInterface } from "node:readline/promises";
import { MixProject } from "../mix/facts.ts";
import { flatten, ofKind, outlinesOf } from "../mix/outline.ts";
import { lastFailures, NotRunError } from "../mix/trace.ts";
import { printable } from "../recording/describe.ts";
import { diffOf, readText } from "../system/changes.ts";
import { UsageError } from "../system/errors.ts";
import { writeAtomically } from "../system/files.ts";
import { filesIn, isInside, pathFrom } from "../system/paths.ts";
import {
  type FileToFix,
  type FixOptions,
  fixTests,
  type TestResult,
} from "../workspace/fix/index.ts";
import { whileCompiling } from "./project.ts";
import { readRecording } from "./read-recording.ts";

export interface FixFlags {
  write?: boolean;
  recording?: string[];
}

const MOST_MESSAGE_LINES = 12;

export async function fixCommand(places: string[], flags: FixFlags): Promise<void> {
  const project = MixProject.around(realpathSync(process.cwd()));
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

  const outcome = await fixTests(project, files, {
    recordings,
    ask: process.stdin.isTTY && process.stderr.isTTY ? ask : undefined,
    onRun: (round) => console.error(round === 1 ? "Running the tests…" : "Running them again…"),
  }).catch((error) => {
    if (!(error instanceof NotRunError)) throw error;
    console.error(
      `The tests did not run, so nothing was changed.\n${indented(error.message.split("\n"))}`,
    );
    process.exitCode = 1;
  });
  if (!outcome) return;
  const { changes, tests } = outcome;
  if (tests.length === 0) throw new UsageError("No test ran. They may be skipped or excluded.");
  for (const change of changes) console.log(diffOf(pathFrom(project.root, change.path), change));
  if (flags.write)
    for (const change of changes) await writeAtomically(change.path, change.after, change);
  report(tests, !!flags.write);
  if (tests.some(({ state }) => state === "failed")) process.exitCode = 1;
}

async function checkSyntax(files: FileToFix[]): Promise<void> {
  // Elixir starts once for all of them. After an error, the loop only finds its file.
  const error = await outlinesOf(files.map(({ text }) => text)).then(
    () => undefined,
    (cause) => cause,
  );
  for (const { path, text } of error ? files : []) {
    await outlinesOf([text]).catch(({ message }) => {
      throw new UsageError(`Cannot read ${relative(".", path)}. ${message}`);
    });
  }
}

/** A place is a folder, a file, or a line of a test or a `describe`. */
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
    const [items = []] = wanted.includes(0) ? [] : await outlinesOf([text]);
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
  const files: FileToFix[] = [];
  for (const path of new Set(failed.map((test) => test.path).sort())) {
    const text = (await isInside(root, path)) ? await readText(path) : undefined;
    const names = failed.filter((test) => test.path === path).map(({ name }) => name);
    if (text !== undefined)
      files.push({ path, text, includes: ({ name }) => names.includes(name) });
  }
  return files;
}

const titleOf = ({ path, line, name }: TestResult) =>
  printable(`${relative(".", path)}:${line}, ${name}`);
const indented = (lines: string[]) =>
  lines.map((line) => `  ${printable(line).slice(0, 300)}`).join("\n");
const counted = (count: number) => `${count} ${count === 1 ? "test" : "tests"}`;

const ask: FixOptions["ask"] = async (test, { message, choices }) => {
  console.error(`\n${titleOf(test)}\n  ${printable(message)}`);
  for (const [index, { cause }] of choices.entries())
    console.error(`  ${index + 1}. ${printable(cause)}`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal
    .question("Type a number to take it, or Enter to leave the test: ")
    .catch(() => "");
  terminal.close();
  return choices[Number(answer) - 1];
};

function report(tests: TestResult[], isWritten: boolean): void {
  const repaired = tests.filter(({ state }) => state === "repaired");
  for (const cause of new Set(repaired.flatMap(({ causes }) => causes))) {
    const count = repaired.filter(({ causes }) => causes.includes(cause)).length;
    console.log(`${printable(cause)}, in ${counted(count)}`);
  }

  const failed = tests.filter(({ state }) => state === "failed");
  for (const test of failed) {
    const { problem } = test;
    const lines = (problem?.message ?? "")
      .trim()
      .split("\n")
      .filter((line) => line.trim());
    const choices =
      problem?.kind === "question" ? problem.choices.map(({ cause }) => `- ${cause}`) : [];
    const advice = {
      broken: "The app looks broken, or works differently now. The test stays as it is.",
      question: "That is for you to decide. Run fix in a terminal to be asked, or edit the test.",
      manual: "Edit the test by hand.",
    }[problem?.kind ?? "broken"];
    const shown = [...lines.slice(0, MOST_MESSAGE_LINES), ...choices, advice];
    console.error(`\n${titleOf(test)}\n${indented(shown)}`);
  }

  const passed = tests.length - repaired.length - failed.length;
  const counts = [
    repaired.length > 0 &&
      `${counted(repaired.length)} ${isWritten ? "repaired" : "can be repaired"}`,
    failed.length > 0 && `${counted(failed.length)} still failing`,
    passed > 0 && `${counted(passed)} passing already`,
  ];
  console.error(`\n${counts.filter(Boolean).join(", ")}.`);
  if (repaired.length > 0 && !isWritten)
    console.error("Nothing was written. To apply the diff, pass --write.");
}
