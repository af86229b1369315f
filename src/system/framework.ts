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
  /** The test in `existing` to replace. */
  replaces?: TestSpan;
  /** Whether to run the project's formatter. If not, the test keeps its exported layout. */
  format: boolean;
}

export interface TestRun {
  /** The test file's path. The run uses `source`, and neither reads nor changes the file. */
  path: string;
  source: string;
  test: TestSpan;
  signal?: AbortSignal;
  /** Start a standby process for the next run. */
  keepStandby?: boolean;
  /** Called when the test starts, and with each line that it reaches. */
  onRunning(line?: number): void;
}

export interface TestFailure extends Omit<RunFailure, "step"> {
  line?: number;
}

/** The edits and commands that set a project up for a target. */
export interface Installation {
  changes: Change[];
  commands: { cwd: string; argv: [string, ...string[]] }[];
  /** What the user has to do by hand. */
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
  /** Whether this file uses the project's test case, so that code such as `~p` compiles in it. */
  usesProjectTestCase?(existing: string): Promise<boolean>;
  /** Returns the source with a module name that no other test file uses. */
  nameModule?(path: string, source: string): Promise<string>;
  /** Finds the test in exported code without starting a parser, if possible. */
  testInExport?(code: string): TestSpan | undefined;
  /** Whether the project's formatter is known to leave an exported file as it is. */
  isExportFormatted?(path: string): Promise<boolean>;
  /**
   * Runs the project's formatter. Returns the source unchanged if there is none, or if it fails.
   */
  format(path: string, source: string): Promise<string>;
  /** The edits that add the test, with the imports, set-up and helpers that the file lacks. */
  merge(request: MergeRequest): Promise<LineEdit[]>;
  /** Undefined if the test passes. */
  run(run: TestRun): Promise<TestFailure | undefined>;
}

/** A test with no output for this long has hung. The frameworks' own timeouts are shorter. */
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
