// Runs tests, repairs the failing call of each and runs them again, until nothing is left to try.
import { dirname } from "node:path";
import { testsIn } from "../../mix/edit/outline.ts";
import type { MixProject } from "../../mix/project.ts";
import {
  type FileToTrace,
  type TracedFile,
  type TracedTest,
  traceTests,
} from "../../mix/run/trace.ts";
import type { Recording } from "../../recording/format.ts";
import { diagnose } from "../../repair/index.ts";
import type { Diagnosis, Range, Repair } from "../../repair/trace.ts";
import type { Change } from "../../system/changes.ts";
import type { Span } from "../../system/lines.ts";
import { folderWith } from "../../system/paths.ts";
import { FileEdits } from "./edits.ts";
import { RunHistory } from "./history.ts";

export interface FileToFix {
  path: string;
  text: string;
  /**
   * Whether to repair this test. The file's other tests run too, to check that no repair breaks
   * them.
   */
  includes(test: Pick<TracedTest, "name" | "line">): boolean;
}

export type Problem = Exclude<Diagnosis, { kind: "repair" }>;

export interface TestResult {
  path: string;
  name: string;
  line: number;
  state: "passed" | "repaired" | "failed";
  causes: string[];
  /** Why it still fails. */
  problem?: Problem;
}

export interface FixOptions {
  recordings?: Recording[];
  onRun?(round: number): void;
  /** Asks the user to choose a repair. With no answer, the test is left unchanged. */
  ask?(test: TestResult, question: Problem & { kind: "question" }): Promise<Repair | undefined>;
}

interface FileState extends FileToFix {
  edits: FileEdits;
  /** By module and name. */
  results: Map<string, TestResult & { otherwise?: string }>;
  /** The tests that passed before any edit. */
  passing: Set<string>;
  /** Each test's last run. */
  latest: Map<string, TracedTest>;
  /** Where the tests are in the original text, and which of them this round has edited. */
  ranges: Range[];
  pending: number[];
}

/** One round repairs one call of each test. */
const MAX_ROUNDS = 25;

const idOf = ({ module, name }: TracedTest) => `${module} ${name}`;

export async function fixTests(project: MixProject, chosen: FileToFix[], options: FixOptions = {}) {
  const history = new RunHistory(project.root, options.recordings ?? []);
  const { facts } = await project.read();
  const files = chosen.map(
    (file): FileState => ({
      ...file,
      edits: new FileEdits(file.text),
      results: new Map(),
      passing: new Set(),
      latest: new Map(),
      ranges: [],
      pending: [],
    }),
  );

  /** Tries to repair the test's failing call. Returns whether the test should run again. */
  async function repair(file: FileState, traced: TracedFile, test: TracedTest, span?: Span) {
    const result = file.results.get(idOf(test));
    const { failure, calls } = test;
    if (!result || result.problem || !failure) return false;

    const source = { ...traced.source, test: rangeOf(traced.source.text, span) };
    const found = diagnose({
      source,
      calls,
      failure,
      facts,
      ...(await history.recall(test, traced)),
    });
    const asked = found.kind === "question" ? await options.ask?.(result, found) : undefined;
    const chosen = found.kind === "repair" ? found.repair : asked;
    const isGuessAgain = chosen?.otherwise && result.otherwise;
    if (chosen && !isGuessAgain && file.edits.add(idOf(test), chosen.edits)) {
      result.causes.push(chosen.cause);
      result.otherwise ??= chosen.otherwise;
      return true;
    }
    const message = isGuessAgain ? `${chosen?.otherwise}` : failure.message;
    result.problem = found.kind === "repair" ? { kind: "broken", message } : found;
    return false;
  }

  let open = files;
  for (let round = 1; open.length > 0; round++) {
    options.onRun?.(round);
    const texts = open.map(({ edits }) => edits.next());
    const spans = await testsIn(texts);
    const runs = await traceAll(
      open.map((file, index) => ({
        path: file.path,
        text: texts[index] as string,
        skip: unchangedTests(file, spans[index] ?? []).map(({ first }) => first),
      })),
    );
    const again: FileState[] = [];
    for (const [index, file] of open.entries()) {
      const [traced, own] = [runs[index] as TracedFile, spans[index] ?? []];
      if (round === 1) file.ranges = own.map((span) => rangeOf(file.text, span));
      file.pending = [];
      for (const test of traced.tests) {
        file.latest.set(idOf(test), test);
        if (round === 1) noteFirstRun(file, test);
        if (round === 1 && !test.failure) await history.save(test, traced, facts?.routes);
        const place = own.findIndex(({ first, last }) => first <= test.line && test.line <= last);
        if (round < MAX_ROUNDS && (await repair(file, traced, test, own[place])))
          file.pending.push(place);
      }
      if (file.pending.length > 0 || revertFailedRepairs(file)) again.push(file);
    }
    open = again;
  }

  const changes = files.map(
    ({ path, text, edits }): Change => ({ path, before: text, after: edits.text }),
  );
  return {
    changes: changes.filter(({ before, after }) => before !== after),
    tests: files.flatMap(({ results }): TestResult[] => [...results.values()]),
  };
}

function noteFirstRun(file: FileState, test: TracedTest): void {
  const { name, line, failure } = test;
  if (!failure) file.passing.add(idOf(test));
  const state = failure ? "failed" : "passed";
  if (file.includes(test))
    file.results.set(idOf(test), { path: file.path, name, line, state, causes: [] });
}

/**
 * Reverts the edits of the tests that still fail, and edits to shared code that broke another test.
 * Returns whether the remaining tests must run again.
 */
function revertFailedRepairs({ edits, results, passing, latest, ranges }: FileState): boolean {
  const tests = [...latest.values()];
  const sharing = edits.ownersOutside(ranges);
  const harmed = tests.find((test) => test.failure && passing.has(idOf(test)));
  const failing: string[] = [];
  for (const test of tests) {
    const result = results.get(idOf(test));
    if (!result || passing.has(idOf(test))) continue;
    if (harmed && sharing.includes(idOf(test))) {
      const message = `Its repair changes shared code, and breaks "${harmed.name}".`;
      result.problem = { kind: "manual", message };
    }
    if (test.failure) result.problem ??= { kind: "broken", message: test.failure.message };
    else if (!harmed || !sharing.includes(idOf(test))) result.problem = undefined;
    result.state = result.problem ? "failed" : "repaired";
    if (result.problem) failing.push(idOf(test));
  }
  edits.drop(failing);
  return failing.some((id) => sharing.includes(id));
}

/** The tests that need not run again: neither they nor any shared code have changed. */
function unchangedTests({ pending, edits, ranges }: FileState, spans: Span[]): Span[] {
  if (pending.length === 0 || edits.ownersOutside(ranges).length > 0) return [];
  return spans.filter((_, index) => !pending.includes(index));
}

/** One `mix test` for each app. */
async function traceAll(all: FileToTrace[]): Promise<TracedFile[]> {
  const appOf = ({ path }: { path: string }) => folderWith("mix.exs", dirname(path)) as string;
  const traced = new Map<object, TracedFile | undefined>();
  for (const app of new Set(all.map(appOf))) {
    const own = all.filter((file) => appOf(file) === app);
    const runs = await traceTests(app, own);
    for (const [index, file] of own.entries()) traced.set(file, runs[index]);
  }
  return all.map((file) => traced.get(file) as TracedFile);
}

/**
 * A span's offsets in the text. A test that a macro or a loop generates has none, and gets the
 * whole file.
 */
function rangeOf(text: string, span?: Span): Range {
  const lengthOf = (count: number) => text.split("\n", count).join("\n").length;
  return span
    ? { start: lengthOf(span.first - 1), end: lengthOf(span.last) }
    : { start: 0, end: text.length };
}
