// What saving and running need from ExUnit, Vitest or Playwright.
import type { RunFailure } from "../project/results.ts";
import type { Change } from "./changes.ts";
import type { LineEdit, Span } from "./lines.ts";

export interface TestSpan extends Span {
  name: string;
}

export interface MergeRequest {
  path: string;
  existing: string;
  /** A whole file with one test, as export writes it. */
  generated: string;
  /** The test in `existing` whose place it takes. */
  replaces?: TestSpan;
  /** Without the project's formatter, the test keeps the lines that export gave it. */
  format: boolean;
}

export interface TestRun {
  /** Where the file is or would be. What it holds now is neither read nor changed. */
  path: string;
  source: string;
  test: TestSpan;
  signal?: AbortSignal;
  /** More runs are likely to follow. */
  keepStandby?: boolean;
  /** The test has started, or has come to this line. */
  onRunning(line?: number): void;
}

export interface TestFailure extends Omit<RunFailure, "step"> {
  line?: number;
}

/** What gives a project the libraries and settings that a target's tests need. */
export interface Installation {
  changes: Change[];
  commands: { cwd: string; argv: [string, ...string[]] }[];
  /** What the person has to do by hand. */
  manual: string[];
}

/** Paths are absolute. A file that cannot be parsed, or merged with, gives a `UsageError`. */
export interface Framework {
  name: string;
  target: string;
  installation(): Promise<Installation>;
  /** Where a new test file belongs. */
  testFolder(): Promise<string>;
  /** The files that a test can be added to. */
  testFiles(): Promise<string[]>;
  /** The tests in each source. */
  testsIn(sources: string[]): Promise<TestSpan[][]>;
  /** Whether code that rests on the project's facts, such as `~p`, compiles in this file. */
  usesProjectTestCase?(existing: string): Promise<boolean>;
  /** Gives the module of a new file a name that no other file's has. */
  nameModule?(path: string, source: string): Promise<string>;
  /** The test of an exported file, where that can be told without starting a parser. */
  testInExport?(code: string): TestSpan | undefined;
  /** Whether the project's formatter is known to leave an exported file as it is. */
  isExportFormatted?(path: string): Promise<boolean>;
  /** By the project's formatter. The source stays as it is if there is none, or if it fails. */
  format(path: string, source: string): Promise<string>;
  /** The edits that add the test, with the imports, set-up and helpers that the file lacks. */
  merge(request: MergeRequest): Promise<LineEdit[]>;
  /** Undefined if the test passes. */
  run(run: TestRun): Promise<TestFailure | undefined>;
}

/** A test that says nothing for this long has hung. The frameworks' own limits are shorter. */
export const HUNG_MS = 150_000;

export const CANCELLED: TestFailure = { kind: "cancelled", message: "The run was cancelled." };

export const HUNG: TestFailure = {
  kind: "hung",
  message: "The test hung, and was stopped. It may wait for something that never comes.",
};

export function missingDependency(name: string, target: string): TestFailure {
  const message = `The project lacks ${name}. Run \`pipewright init --target ${target}\`.`;
  return { kind: "dependency", message };
}
