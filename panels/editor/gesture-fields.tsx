import type { JSX } from "preact";
import { markUnproven } from "../../src/recording/editing/edit.ts";
import type { GestureStep, Position, StepOf } from "../../src/recording/format.ts";
import { TextField } from "../shared/components/text-field.tsx";
import type { StepProps } from "./step-props.ts";

const TYPING = {
  "": "Set the value",
  replace: "Clear and type",
  insert: "Type at the caret",
};

/** Chooses how to enter the text. Only browser tests differ, so the step stays proven. */
export function TypingField(props: StepProps & { step: StepOf<"fill"> }): JSX.Element {
  const { step } = props;
  return (
    <>
      <label for="typed">In a browser</label>
      <select
        id="typed"
        value={step.typed ?? ""}
        onChange={({ currentTarget: { value } }) =>
          replaceStep(props, { ...step, typed: (value || undefined) as typeof step.typed })
        }
      >
        {Object.entries(TYPING).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </>
  );
}

/** Edits a click's position or its text selection, if it has one. */
export function PointFields(props: StepProps & { step: StepOf<"click"> }): JSX.Element | null {
  const { step, index } = props;
  const key = step.selection ? "selection" : "position";
  const pair = step[key];
  if (!pair) return null;
  const example = step.selection
    ? "the start and the end, such as 6, 11"
    : "x and y, such as 230, 20";
  const read = (text: string) => {
    const numbers = /^\s*(\d{1,9})\s*,\s*(\d{1,9})\s*$/.exec(text)?.slice(1).map(Number) as
      | Position
      | undefined;
    return numbers && (!step.selection || numbers[0] <= numbers[1]) ? numbers : undefined;
  };
  return (
    <>
      <label for="value">{step.selection ? "Selection" : "Position"}</label>
      <TextField
        id="value"
        value={pair.join(", ")}
        validate={(text) =>
          read(text) ? undefined : `Write ${example}. The step keeps its last valid ones.`
        }
        onText={(text) =>
          read(text) &&
          replaceStep(
            props,
            markUnproven({ ...step, [key]: read(text) }, "changed"),
            `value ${index}`,
          )
        }
      />
    </>
  );
}

function replaceStep(
  { recording, index, onEdit }: StepProps,
  step: GestureStep,
  undoGroup?: string,
): void {
  onEdit({ ...recording, steps: recording.steps.with(index, step) }, undoGroup);
}
