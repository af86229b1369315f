import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { exportRecording } from "../../src/export/index.ts";
import { describeStep } from "../../src/recording/describe.ts";
import type { Step } from "../../src/recording/format.ts";
import { Icon } from "../shared/icon.tsx";
import { count } from "./count.ts";

interface Props {
  steps: Step[];
  verdicts: ReturnType<typeof exportRecording>["steps"];
  selected?: number;
  /** The step to keep in view. */
  shown?: number;
  onSelect(index: number): void;
}

export function Steps({ steps, verdicts, selected, shown, onSelect }: Props): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    list.current?.children[shown ?? -1]?.scrollIntoView({ block: "nearest" });
  }, [shown]);
  const warnings = verdicts.filter(({ state }) => state === "warning").length;

  return (
    <section class="pane" aria-label="Steps">
      <div class="toolbar summary">
        <span>{steps.length > 0 ? count(steps.length, "step") : "Loading the page…"}</span>
        {warnings > 0 && <span class="state-warning">{count(warnings, "warning")}</span>}
      </div>
      <ol id="steps" ref={list}>
        {steps.map((step, index) => {
          const { state, reason } = verdicts[index] ?? {};
          return (
            <li key={index} data-state={state}>
              <button
                type="button"
                aria-pressed={index === selected}
                onClick={() => onSelect(index)}
              >
                <span class="number">{index + 1}</span>
                <span class="description">{describeStep(step)}</span>
                {state && (
                  <span class={`state state-${state}`}>
                    <Icon name={state} />
                    {state}
                  </span>
                )}
                {reason && <span class="reason">{reason}</span>}
              </button>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
