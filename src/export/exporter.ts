import type { AnalyzedStep } from "../analysis/steps.ts";
import type { Capabilities } from "../plan/capabilities.ts";
import { type Diagnostic, isAboutStep } from "../plan/diagnostics.ts";
import type { Plan, PlannedStep, PlanOptions } from "../plan/index.ts";
import { resultsOf, type StepResult } from "../plan/results.ts";
import type { SetupItem } from "../plan/setup/summary.ts";
import type { Continuation } from "../project/continuation.ts";
import type { Recording } from "../recording/format.ts";

export interface ExportOptions extends PlanOptions {
  /** A name from `targets`. The default is the first. */
  target?: string;

  /** A test that was run to its end. A recording made on its data exports only the new steps. */
  continues?: Continuation;
  /** The Phoenix app's web module. The default is the one that its pages name, or MyAppWeb. */
  module?: string;
  /** The version of the target's library that the project has. The default is the newest. */
  libraryVersion?: string;
  /** The versions of the project's dependencies, by name. The default is those of `project`. */
  libraries?: Record<string, string>;
  /** The module that an Elixir test uses. The default is the web module's ConnCase. */
  testCase?: string;
  /** Whether an Elixir test is `async`. The default is true. */
  async?: boolean;
  /** For `conn-test`: the library that asserts on elements. The default is none. */
  assertions?: "assert-html" | "html-assertion" | "none";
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
  addition?: AddedCode;
}

/** How to append the new code to the test in `continues`. */
export interface AddedCode {
  hasCode: boolean;
  /** The variables that the code expects. */
  reads: string[];
  /** The variable that holds the PhoenixTest session. */
  session?: string;
  /** All of its steps are piped from `session`. */
  isOnePipeline: boolean;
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
export interface Exporter<Planned extends Plan<unknown> = Plan<unknown>> extends ExporterInfo {
  language: "elixir" | "typescript" | "json";
  /** Set if a file can hold only one test. */
  holdsOneTest?: boolean;
  plan(recording: Recording, options: ExportOptions): Planned;
  /** One file, with a test for each plan. */
  print(plans: [Planned, ...Planned[]]): Omit<ExportResult, "code" | "steps"> & { lines: Line[] };
  /** Some calls of one step, without the test around them. */
  printCalls(calls: Planned["ending"], step: AnalyzedStep, plan: Planned): string;
}

/** A line of code, and the steps that it stands for. */
export interface Line {
  text: string;
  steps: number[];
}

/** Exports one recording: its file, and each step's result with its line range. */
export function writeTest(
  exporter: Exporter,
  recording: Recording,
  options: ExportOptions,
): ExportResult {
  const plan = exporter.plan(recording, options);
  const { lines, ...file } = exporter.print([plan]);
  const results = resultsOf(plan);
  for (const [index, { steps }] of lines.entries()) {
    for (const result of steps.flatMap((step) => results[step] ?? []))
      result.lines = [result.lines?.[0] ?? index + 1, index + 1];
  }
  return { ...file, code: textOfLines(lines), steps: results };
}

/** The last step's code without the test around it, as the inspector shows it. */
export interface Snippets {
  can: Capabilities;
  action: { code: string; diagnostics: Diagnostic[] };
  checks: { code: string; diagnostics: Diagnostic[] }[];
}

export function snippetsOf(exporter: Exporter, plan: Plan<unknown>): Snippets {
  const { step, actions, checks, diagnostics } = plan.steps.at(-1) as PlannedStep<unknown>;
  return {
    can: plan.context.can,
    action: {
      code: exporter.printCalls([...actions, ...plan.ending], step, plan),
      diagnostics: diagnostics.filter(isAboutStep),
    },
    checks: checks.map(({ calls, diagnostic }) => ({
      code: exporter.printCalls(calls, step, plan),
      diagnostics: diagnostic ? [diagnostic] : [],
    })),
  };
}

export const plainLines = (...texts: string[]): Line[] =>
  texts.flatMap((text) => text.split("\n")).map((text) => ({ text, steps: [] }));

export const textOfLines = (lines: Line[]): string => lines.map(({ text }) => text).join("\n");
