import type { ComponentChildren } from "preact";
import type { StepResult } from "../../src/export/index.ts";
import { describeStep } from "../../src/recording/describe.ts";
import type { Step } from "../../src/recording/format.ts";
import { RunOutcome, type StepRun } from "../project/step-outcome.tsx";
import { ReplayResult, type resultOf } from "../replay/result.tsx";
import type { ReplayState } from "../replay/use-replay.ts";
import { Icon } from "../shared/components/icon.tsx";
import { memo } from "../shared/memo.ts";

interface Props extends Partial<Pick<StepResult, "state" | "reason">>, StepRun {
  step: Step;
  index: number;
  selected: boolean;
  tabStop: boolean;
  replayed?: ReplayState;
  /** `replayed` changes in place, so this prop is what makes the row render again. */
  result: ReturnType<typeof resultOf>;
  onClick(index: number): void;
  onKey(event: KeyboardEvent, index: number): void;
  children?: ComponentChildren;
}

export const StepRow = memo((props: Props) => {
  const { step, index, state, reason, replayed, outcome, failure } = props;
  const result = outcome ?? props.result;
  return (
    <li data-state={state} data-result={result} class={step.disabled && "disabled"}>
      <button
        type="button"
        aria-expanded={props.selected}
        tabIndex={props.tabStop ? 0 : -1}
        onClick={() => props.onClick(index)}
        onKeyDown={(event) => props.onKey(event, index)}
      >
        <span class="number">{index + 1}</span>
        <span class="description">{describeStep(step)}</span>
        {outcome ? (
          <RunOutcome outcome={outcome} failure={failure} />
        ) : (
          <ReplayResult state={replayed} index={index} />
        )}
        {state && !result && (!replayed || state === "warning") && (
          <span class={`state state-${state}`}>
            <Icon name={state} />
            {state}
          </span>
        )}
        {reason && result !== "failed" && <span class="reason">{reason}</span>}
      </button>
      {props.children}
    </li>
  );
});
