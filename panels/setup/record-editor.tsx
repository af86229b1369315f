import { Fragment, type JSX } from "preact";
import { useId } from "preact/hooks";
import { valueFor } from "../../src/analysis/existing/values.ts";
import { madeUpOfType } from "../../src/plan/setup/made-up.ts";
import type { SetupItem } from "../../src/plan/setup/summary.ts";
import { changeSetup, resetSetup, type SetupChange } from "../../src/recording/editing/setup.ts";
import type { Recording } from "../../src/recording/format.ts";
import { IconButton } from "../shared/components/icon-button.tsx";
import { TextField } from "../shared/components/text-field.tsx";

interface Props {
  recording: Recording;
  item: SetupItem;
  /** Whether another record of the set-up belongs to this one. */
  isParent: boolean;
  onEdit(edited: Recording): void;
}

export function RecordEditor({ recording, item, isParent, onEdit }: Props): JSX.Element {
  const id = useId();
  const change = (edit: SetupChange) => onEdit(changeSetup(recording, item.key, edit));
  return (
    <div class="step-editor">
      <label for={id}>Made by</label>
      <select
        id={id}
        value={item.maker}
        onChange={(event) => change({ maker: event.currentTarget.value })}
      >
        {item.makers.map(({ id, label }) => (
          <option key={id} value={id}>
            {label}
          </option>
        ))}
      </select>
      {item.fields.map((field) => (
        <Fragment key={field.name}>
          <label for={`${id}-${field.name}`}>{field.name}</label>
          <ValueField
            id={`${id}-${field.name}`}
            field={field}
            onText={(text) => change({ values: { [field.name]: text } })}
          />
        </Fragment>
      ))}
      <div class="wide step-actions">
        <span class="spacer" />
        <IconButton
          icon="undo"
          label="Drop the changes to this record"
          disabled={!recording.setup?.[item.key]}
          onClick={() => onEdit(resetSetup(recording, item.key))}
        />
        <IconButton
          icon="remove"
          label={isParent ? "Another record belongs to this one" : "Remove this record"}
          disabled={isParent}
          onClick={() => change({ removed: true })}
        />
      </div>
    </div>
  );
}

const NOT_WRITTEN = "Not written";

function ValueField(props: {
  id: string;
  field: SetupItem["fields"][number];
  onText(text: string): void;
}): JSX.Element {
  const { id, field, onText } = props;
  const { type, value = "" } = field;
  const choices = type === "boolean" ? ["true", "false"] : field.values;
  if (choices) {
    return (
      <select id={id} value={value} onChange={(event) => onText(event.currentTarget.value)}>
        <option value="">{NOT_WRITTEN}</option>
        {choices.map((each) => (
          <option key={each}>{each}</option>
        ))}
      </select>
    );
  }
  const isChecked = /^(integer|float|decimal|date|time|naive_|utc_)/.test(type);
  const validate = (text: string) =>
    isChecked && text && valueFor(field, text) !== text
      ? `Enter a value such as ${madeUpOfType(type)}.`
      : undefined;
  return (
    <div class="expected">
      <TextField
        id={id}
        value={value}
        placeholder={NOT_WRITTEN}
        validate={validate}
        onText={onText}
      />
    </div>
  );
}
