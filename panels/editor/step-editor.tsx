import type { JSX } from "preact";
import { annotate, removeStep, swapSteps } from "../../src/recording/editing/edit.ts";
import type { PickPurpose } from "../preview/preview.tsx";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { TextField } from "../shared/components/text-field.tsx";
import { Assertions } from "./assertions.tsx";
import { LocatorField } from "./locator-field.tsx";
import type { StepProps } from "./step-props.ts";
import { ValueField } from "./value-field.tsx";
import "./editor.css";

interface Props extends StepProps {
  onSelect(index: number | undefined): void;
  onPick(purpose: PickPurpose): void;
  onReplayTo?(): void;
  onRecordAfter(): void;
}

export function StepEditor({
  onSelect,
  onPick,
  onReplayTo,
  onRecordAfter,
  ...props
}: Props): JSX.Element {
  const { recording, index, step, onEdit } = props;
  const last = recording.steps.length - 1;

  function move(to: number): void {
    onEdit(swapSteps(recording, Math.min(index, to)));
    onSelect(to);
  }

  function remove(): void {
    onEdit(removeStep(recording, index));
    onSelect(last === 0 ? undefined : Math.min(index, last - 1));
  }

  return (
    <div class="step-editor">
      <ValueField {...props} />
      <LocatorField {...props} onPick={() => onPick("target")} />
      <label for="comment">Comment</label>
      <TextField
        id="comment"
        value={step.comment ?? ""}
        onText={(text) =>
          onEdit(annotate(recording, index, { comment: text || undefined }), `comment ${index}`)
        }
      />
      <Assertions {...props} onPick={() => onPick("check")} />
      <div class="step-actions wide">
        <label>
          <input
            type="checkbox"
            id="enabled"
            checked={!step.disabled}
            onChange={() =>
              onEdit(annotate(recording, index, { disabled: step.disabled ? undefined : true }))
            }
          />
          Enabled
        </label>
        <button type="button" id="replay-to" disabled={!onReplayTo} onClick={onReplayTo}>
          <Icon name="play" />
          Replay to here
        </button>
        <button type="button" id="insert" onClick={onRecordAfter}>
          <Icon name="record" />
          Record after
        </button>
        <span class="spacer" />
        <IconButton
          id="move-up"
          icon="up"
          label="Move up"
          disabled={index === 0}
          onClick={() => move(index - 1)}
        />
        <IconButton
          id="move-down"
          icon="down"
          label="Move down"
          disabled={index === last}
          onClick={() => move(index + 1)}
        />
        <IconButton id="delete" icon="remove" label="Delete step" onClick={remove} />
      </div>
    </div>
  );
}
