import type { JSX } from "preact";
import { hasExpectation } from "../../src/recording/checks.ts";
import { checkSubject } from "../../src/recording/describe.ts";
import { annotate } from "../../src/recording/editing/edit.ts";
import type { Check } from "../../src/recording/format.ts";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { ExpectedField } from "./expected-field.tsx";
import type { StepProps } from "./step-props.ts";

export function Assertions(props: StepProps & { onPick(): void }): JSX.Element {
  const { recording, index, step, result, onEdit, onPick } = props;
  const checks = step.checks ?? [];
  const toggle = (key: string, on: boolean) =>
    onEdit(annotate(recording, index, { suggested: { ...step.suggested, [key]: on } }));
  const change = (at: number, check: Check) =>
    onEdit(annotate(recording, index, { checks: checks.with(at, check) }), `check ${index} ${at}`);

  return (
    <fieldset id="assertions" class="wide">
      <legend>Then assert</legend>
      {result?.suggestions?.map(({ key, label, on }) => (
        <label key={key}>
          <input type="checkbox" checked={on} onChange={() => toggle(key, !on)} />
          {label}
        </label>
      ))}
      {checks.map((check, at) => {
        const { state = "skipped", reason } = result?.checks?.[at] ?? {};
        return (
          <div key={`${checks.length} ${at}`} class="check" data-state={state} title={reason}>
            <span class={`state-${state}`} role="img" aria-label={state}>
              <Icon name={state} />
            </span>
            <span class={hasExpectation(check) ? undefined : "spacer"}>{checkSubject(check)}</span>
            {hasExpectation(check) && (
              <ExpectedField check={check} onChange={(edited) => edited && change(at, edited)} />
            )}
            <IconButton
              icon="close"
              label="Remove assertion"
              onClick={() =>
                onEdit(annotate(recording, index, { checks: checks.toSpliced(at, 1) }))
              }
            />
          </div>
        );
      })}
      <button type="button" id="add-check" disabled={!step.effect.after?.page} onClick={onPick}>
        <Icon name="add" />
        Pick an element…
      </button>
    </fieldset>
  );
}
