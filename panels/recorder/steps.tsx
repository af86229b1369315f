import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { StepResult } from "../../src/export/index.ts";
import { describeStep } from "../../src/recording/describe.ts";
import type { Step } from "../../src/recording/format.ts";
import { ReplayResult, resultOf } from "../replay/result.tsx";
import type { State } from "../replay/use-replay.ts";
import { count } from "../shared/count.ts";
import { Icon } from "../shared/icon.tsx";

interface Props {
  steps: Step[];
  verdicts: StepResult[];
  selected?: number;
  /** The step to keep in view. */
  shown?: number;
  replayed?: State;
  controls: ComponentChildren;
  onSelect(index: number | undefined): void;
  /** Shown under the selected step. */
  children?: ComponentChildren;
}

export function Steps({
  steps,
  verdicts,
  selected,
  shown,
  replayed,
  controls,
  onSelect,
  children,
}: Props): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  const rowAt = (index: number) => list.current?.children[index]?.querySelector("button");
  useEffect(() => {
    list.current?.children[shown ?? -1]?.scrollIntoView({ block: "nearest" });
    // A step that was moved or deleted has taken the focused button with it.
    const lost = document.hasFocus() && document.activeElement === document.body;
    if (lost && selected !== undefined) rowAt(selected)?.focus();
  }, [shown, steps.length]);
  const warnings = verdicts.filter(({ state }) => state === "warning").length;
  const tabStop = selected ?? 0;

  function onKey(event: KeyboardEvent, index: number): void {
    const moves = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: steps.length - 1 };
    const to = moves[event.key as keyof typeof moves];
    if (!steps[to]) return;
    event.preventDefault();
    onSelect(to);
    rowAt(to)?.focus();
  }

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
      <ol id="steps" ref={list}>
        {steps.map((step, index) => {
          const { state, reason } = verdicts[index] ?? {};
          const result = resultOf(replayed, index);
          return (
            <li
              key={index}
              data-state={state}
              data-result={result}
              class={step.disabled && "disabled"}
            >
              <button
                type="button"
                aria-expanded={index === selected}
                tabIndex={index === tabStop ? 0 : -1}
                onClick={() => onSelect(index === selected ? undefined : index)}
                onKeyDown={(event) => onKey(event, index)}
              >
                <span class="number">{index + 1}</span>
                <span class="description">{describeStep(step)}</span>
                <ReplayResult state={replayed} index={index} />
                {state && !result && (!replayed || state === "warning") && (
                  <span class={`state state-${state}`}>
                    <Icon name={state} />
                    {state}
                  </span>
                )}
                {reason && result !== "failed" && <span class="reason">{reason}</span>}
              </button>
              {index === selected && children}
            </li>
          );
        })}
      </ol>
    </section>
  );
}
