import type { JSX } from "preact";
import type { StepOutcome } from "../../src/project/results.ts";
import { Icon } from "../shared/components/icon.tsx";
import type { RunState } from "./hooks/use-run.ts";

export interface StepRun {
  outcome?: StepOutcome | "running";
  /** Why it failed. */
  failure?: string;
}

const ICONS = {
  passed: "proven",
  failed: "close",
  "not-reached": "skipped",
  skipped: "skipped",
  running: "play",
} as const;

export function stepRun(state: RunState | undefined, index: number): StepRun {
  if (state?.phase === "running")
    return state.progress?.step === index ? { outcome: "running" } : {};
  if (state?.phase !== "done") return {};
  const { steps, failure } = state.result;
  return { outcome: steps[index], failure: failure?.step === index ? failure.message : undefined };
}

/** Shown instead of a step's export state once the project has run the test. */
export function RunOutcome({ outcome, failure }: StepRun): JSX.Element | null {
  if (!outcome) return null;
  return (
    <>
      <span class={`state result-${outcome}`}>
        <Icon name={ICONS[outcome]} />
        {outcome.replace("-", " ")}
      </span>
      {failure && <span class="reason failure library-message">{failure}</span>}
    </>
  );
}
