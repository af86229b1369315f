import type { AnalyzedStep } from "../analysis/steps.ts";
import type { Capabilities } from "../plan/capabilities.ts";
import { type Diagnostic, isAboutStep, isWarning } from "../plan/diagnostics.ts";
import type { Plan, PlannedStep, PlanOptions } from "../plan/index.ts";
import { resultsOf, type StepResult } from "../plan/results.ts";
import type { SetupItem } from "../plan/setup/summary.ts";
import type { Continuation } from "../project/continuation.ts";
import type { Recording } from "../recording/format.ts";

export interface ExportOptions extends PlanOptions {
  /** A name from `targets`. The default is the first. */
  target?: string;

  /** A test that has been run to its end. A recording on its data gets only the steps to add. */
  continues?: Continuation;
  /** The Phoenix app's web module. The default is the one that its pages name, or MyAppWeb. */
  module?: string;
  /** The version of the target's library that the project has. The default is the newest. */
  libraryVersion?: string;
  /** The versions of the project's dependencies, by name. The default is those of `project`. */
  libraries?: Record<string, string>;
  /** The module that an Elixir test uses. The default is the web module's ConnCase. */
  testCase?: string;
  /** Whether an Elixir test runs beside others. The default is that it does. */
  async?: boolean;
  /** For `conn-test`: the library that asserts on elements. The default is none. */
  assertions?: "assert-html" | "html-assertion";
  /** For `conn-test`: the project's HTML parser, which reads ids and tokens from pages. */
  parser?: "lazy-html" | "floki";
}

export interface ExportResult {
  code: string;
  fileName: string;
  /** One for each step of the recording. */
  steps: StepResult[];
  /** The records that the test makes before its first step. Absent without a project. */
  setup?: SetupItem[];
  /** A target that runs in a browser, if the flow would be tested better there. */
  offer?: { target: string; reason: string };
  addition?: Addition;
}

/** How the code of a test that `continues` another joins that one. */
export interface Addition {
  hasCode: boolean;
  /** The variables that the code expects. */
  reads: string[];
  /** The one that stands for a PhoenixTest session. */
  session?: string;
  /** All of its steps are piped from `session`. */
  isOnePipeline: boolean;
}

/** Several tests in one file. */
export interface SuiteResult {
  code: string;
  fileName: string;
  /** The number of steps that have one. */
  warnings: number;
}

export interface ExporterInfo {
  name: string;
  label: string;
  /** What a project needs to run its tests: lines to copy, under comments that name their file. */
  install: string;
  /** For an Elixir library: its tests run in a browser. */
  inBrowser?: boolean;
}

/** Plans a recording for one target, and prints the plan. */
export interface Exporter extends ExporterInfo {
  language: "elixir" | "typescript" | "json";
  /** Absent if a file holds only one test. */
  writeAll?(recordings: Recording[], options: ExportOptions): SuiteResult;
  write(recording: Recording, options: ExportOptions): ExportResult;
  snippets(recording: Recording, options: ExportOptions): Snippets;
}

/** The last step's code without the test around it, as the inspector shows it. */
export interface Snippets {
  can: Capabilities;
  action: { code: string; diagnostics: Diagnostic[] };
  checks: { code: string; diagnostics: Diagnostic[] }[];
}

export function snippetsOf<Call>(
  plan: Plan<Call>,
  print: (calls: Call[], step: AnalyzedStep) => string,
): Snippets {
  const { step, actions, checks, diagnostics } = plan.steps.at(-1) as PlannedStep<Call>;
  return {
    can: plan.context.can,
    action: {
      code: print([...actions, ...plan.ending], step),
      diagnostics: diagnostics.filter(isAboutStep),
    },
    checks: checks.map(({ calls, diagnostic }) => ({
      code: print(calls, step),
      diagnostics: diagnostic ? [diagnostic] : [],
    })),
  };
}

/** A line of code, and the steps that it stands for. */
export interface Line {
  text: string;
  steps: number[];
}

/** Each step's result, with its place among the lines of a whole file. */
export function resultsWithLines(plan: Plan<unknown>, lines: Line[]): StepResult[] {
  const results = resultsOf(plan);
  for (const [index, { steps }] of lines.entries()) {
    for (const result of steps.flatMap((step) => results[step] ?? []))
      result.lines = [result.lines?.[0] ?? index + 1, index + 1];
  }
  return results;
}

export function countWarnings(plans: Plan<unknown>[]): number {
  return plans
    .flatMap(({ steps }) => steps)
    .filter(({ diagnostics }) => diagnostics.some(isWarning)).length;
}

export const plainLines = (...texts: string[]): Line[] =>
  texts.flatMap((text) => text.split("\n")).map((text) => ({ text, steps: [] }));

export const textOfLines = (lines: Line[]): string => lines.map(({ text }) => text).join("\n");
