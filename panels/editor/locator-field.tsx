import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { annotate } from "../../src/recording/editing/edit.ts";
import type { GestureStep, Recording } from "../../src/recording/format.ts";
import { elementOf, treesOf } from "../../src/recording/pages/snapshot.ts";
import { type Candidate, parsedSelectors } from "../../src/selector/parsed.ts";
import { IconButton } from "../shared/components/icon-button.tsx";
import type { StepProps } from "./step-props.ts";

type Choice = Pick<Candidate, "selector"> & Partial<Candidate>;

export function LocatorField(props: StepProps & { onPick(): void }): JSX.Element | null {
  const { recording, index, step, onEdit, onPick } = props;
  const gesture = step.type === "visit" ? undefined : step;
  const choices = useMemo(
    () => (gesture ? choicesFor(recording, gesture) : []),
    [JSON.stringify([gesture?.before, gesture?.target, step.selector])],
  );
  if (!gesture) return null;

  return (
    <>
      <label for="locator">Locator</label>
      <span class="row">
        <select
          id="locator"
          value={step.selector ?? ""}
          onChange={({ currentTarget }) =>
            onEdit(annotate(recording, index, { selector: currentTarget.value || undefined }))
          }
        >
          <option value="">Most readable</option>
          {choices.map(({ selector, reason, fragile }) => (
            <option key={selector} value={selector} title={reason}>
              {selector}
              {fragile && " (fragile)"}
            </option>
          ))}
        </select>
        <IconButton
          id="pick-again"
          icon="pick"
          label="Pick another element"
          disabled={!gesture.before.page}
          onClick={onPick}
        />
      </span>
    </>
  );
}

/** Selectors ranked on the server's HTML, or the browser's if the element is not in it. */
function choicesFor(recording: Recording, { before, target, selector }: GestureStep): Choice[] {
  const element = elementOf(treesOf(recording, before), target);
  const ranked: Choice[] = element
    ? parsedSelectors(element)
    : target.selectors.map((each) => ({ selector: each }));
  const isListed = !selector || ranked.some((each) => each.selector === selector);
  return isListed ? ranked : [{ selector }, ...ranked];
}
