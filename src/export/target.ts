import type { Recording } from "../recording/format.ts";

export interface ExportOptions {
  /** A name from `targets`. The default is the first. */
  target?: string;
  /** The Phoenix app's web module. The default is the one that its pages name, or MyAppWeb. */
  module?: string;
  /** The version of the target's library that the project has. The default is the newest. */
  libraryVersion?: string;
  /** The module that an Elixir test uses. The default is the web module's ConnCase. */
  testCase?: string;
  /** The attribute that holds test ids, if it is not a usual one such as `data-testid`. */
  testIdAttribute?: string;
  /** The indexes of the steps whose `suggestions` are wanted, which take time. The default is all. */
  suggestFor?: number[];
  /** Whether an Elixir test runs beside others. The default is that it does. */
  async?: boolean;
  /** For `conn-test`: the library that asserts on elements. The default is none. */
  assertions?: "assert-html" | "html-assertion";
  /** For `conn-test`: the project's HTML parser, which reads ids and tokens from pages. */
  parser?: "lazy-html" | "floki";
}

export interface StepResult {
  state: "proven" | "skipped" | "warning";
  reason?: string;
  /** The step's first and last line in the code, from 1. */
  lines?: [number, number];
  /** Assertions that the target can prove after this step, best first. */
  suggestions?: Suggestion[];
  /** One for each of the step's `checks`. A check's warning is the step's too. */
  checks?: CheckResult[];
}

export interface Suggestion {
  /** The same for every target. It is the key in the step's `suggested`. */
  key: string;
  label: string;
  /** Whether it is in the code. */
  on: boolean;
}

export interface CheckResult {
  state: "proven" | "warning";
  reason?: string;
}

/** Several tests in one file. */
export interface SuiteResult {
  code: string;
  fileName: string;
  /** The number of steps that have one. */
  warnings: number;
}

export interface ExportResult {
  code: string;
  fileName: string;
  /** One for each step of the recording. */
  steps: StepResult[];
}

export interface ExportTarget {
  name: string;
  label: string;
  language: "elixir" | "typescript" | "json";
  /** What a project needs to run its tests: lines to copy, under comments that name their file. */
  setup: string;
  write(recording: Recording, options: ExportOptions): ExportResult;
  writeAll(recordings: Recording[], options: ExportOptions): SuiteResult;
}
