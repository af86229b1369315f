import type { Suggestion } from "./assertions/index.ts";
import type { Capabilities } from "./capabilities.ts";
import { type Diagnostic, isPrintedNote, isWarning, levelOf, messageFor } from "./diagnostics.ts";
import type { Plan, PlannedStep } from "./index.ts";

export interface StepResult {
  state: "proven" | "skipped" | "warning";
  reason?: string;
  /** The step's first and last line in the code, from 1. */
  lines?: [number, number];
  /** Assertions that the target can prove after this step, best first. */
  suggestions?: Suggestion[];
  /** One for each of the step's `checks`. A check's warning is the step's too. */
  checks?: Pick<StepResult, "state" | "reason">[];
}

export const DISABLED: StepResult = { state: "skipped", reason: "Disabled." };

/** The index of the last step whose code is on this line, or -1. A form's fields may share one. */
export function stepOnLine(steps: StepResult[], line: number): number {
  return steps.findLastIndex(({ lines }) => lines && lines[0] <= line && line <= lines[1]);
}

/** A step's state: a warning if it has any, else skipped, else proven. */
export function stateOf(
  diagnostics: Diagnostic[],
  can: Capabilities,
): Pick<StepResult, "state" | "reason"> {
  const warnings = diagnostics.filter(isWarning);
  if (warnings.length > 0) return { state: "warning", reason: messageFor(warnings, can) };
  const skip = diagnostics.find((each) => levelOf(each) === "skip");
  const shown = skip ?? diagnostics[0];
  return { state: skip ? "skipped" : "proven", ...(shown && { reason: messageFor([shown], can) }) };
}

export function resultsOf({ steps, context: { can } }: Plan<unknown>): StepResult[] {
  return steps.map(({ diagnostics, suggestions, checks, step }) => ({
    ...stateOf(diagnostics, can),
    ...(suggestions.length > 0 && { suggestions }),
    ...(step.checks && {
      checks: checks.map(({ diagnostic }) => stateOf(diagnostic ? [diagnostic] : [], can)),
    }),
  }));
}

/** What to write above a step's code: the person's comment, then any warning after `label`. */
export function commentsOn(
  { step, diagnostics }: PlannedStep<unknown>,
  can: Capabilities,
  label: string,
): string[] {
  const warnings = diagnostics.filter(isWarning);
  const notes = diagnostics.filter(isPrintedNote);
  const own = step.comment?.split("\n") ?? [];
  if (warnings.length > 0) return [...own, `${label}: ${messageFor(warnings, can)}`];
  return notes.length > 0 ? [...own, messageFor(notes, can)] : own;
}
