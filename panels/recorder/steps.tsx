import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { StepResult } from "../../src/export/index.ts";
import type { Step } from "../../src/recording/format.ts";
import type { RunState } from "../project/hooks/use-run.ts";
import { stepRun } from "../project/step-outcome.tsx";
import { resultOf } from "../replay/result.tsx";
import type { ReplayState } from "../replay/use-replay.ts";
import { count } from "../shared/count.ts";
import { useHandler } from "../shared/hooks/use-handler.ts";
import { StepRow } from "./step-row.tsx";

interface Props {
  steps: Step[];
  results: StepResult[];
  selected?: number;
  /** The step to keep in view. */
  shown?: number;
  replayed?: ReplayState;
  run?: RunState;
  controls: ComponentChildren;
  /** Shown above the first step. */
  setup?: ComponentChildren;
  onSelect(index: number | undefined): void;
  /** Shown under the selected step. */
  children?: ComponentChildren;
}

export function Steps({
  steps,
  results,
  selected,
  shown,
  replayed,
  run,
  controls,
  setup,
  onSelect,
  children,
}: Props): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  const rowAt = (index: number) => list.current?.children[index]?.querySelector("button");
  // A row that fails grows to show the error, so it is scrolled into view again.
  const hasFailed = resultOf(replayed, shown ?? -1) === "failed";
  useEffect(() => {
    list.current?.children[shown ?? -1]?.scrollIntoView({ block: "nearest" });
    // Moving or deleting a step removes the focused button, so the focus is put back.
    const lost = document.hasFocus() && document.activeElement === document.body;
    if (lost && selected !== undefined) rowAt(selected)?.focus();
  }, [shown, hasFailed, steps.length]);
  const warnings = results.filter(({ state }) => state === "warning").length;

  const onClick = useHandler((index: number) => onSelect(index === selected ? undefined : index));
  const onKey = useHandler((event: KeyboardEvent, index: number) => {
    const moves = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: steps.length - 1 };
    const to = moves[event.key as keyof typeof moves];
    if (!steps[to]) return;
    event.preventDefault();
    onSelect(to);
    rowAt(to)?.focus();
  });

  return (
    <section class="pane steps-pane" aria-label="Steps">
      <div class="toolbar">
        <h1 class="summary">
          {steps.length > 0 ? count(steps.length, "step") : "Loading the page…"}
        </h1>
        {warnings > 0 && <span class="state-warning">{count(warnings, "warning")}</span>}
        <span class="spacer" />
        {controls}
      </div>
      {setup}
      <ol id="steps" ref={list}>
        {steps.map((step, index) => (
          <StepRow
            key={index}
            step={step}
            index={index}
            state={results[index]?.state}
            reason={results[index]?.reason}
            selected={index === selected}
            tabStop={index === (selected ?? 0)}
            replayed={replayed}
            result={resultOf(replayed, index)}
            {...stepRun(run, index)}
            onClick={onClick}
            onKey={onKey}
          >
            {index === selected && children}
          </StepRow>
        ))}
      </ol>
    </section>
  );
}
