import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { optionsOf, optionText } from "../../src/page/controls.ts";
import { optionValue } from "../../src/page/fields.ts";
import { changeField, changeUrl } from "../../src/recording/editing/edit.ts";
import type { Step } from "../../src/recording/format.ts";
import { elementOf, treesOf } from "../../src/recording/pages/snapshot.ts";
import { TextField } from "../shared/components/text-field.tsx";
import { PointFields, TypingField } from "./gesture-fields.tsx";
import type { StepProps } from "./step-props.ts";

export function ValueField(props: StepProps): JSX.Element | null {
  const { recording, index, step, onEdit } = props;
  const undoGroup = `value ${index}`;

  switch (step.type) {
    case "visit":
      return (
        <>
          <label for="value">URL</label>
          <TextField
            id="value"
            value={step.url}
            validate={urlError}
            onText={(url) => urlError(url) || onEdit(changeUrl(recording, index, url), undoGroup)}
          />
        </>
      );
    case "fill":
      if (step.secret)
        return (
          <>
            <p class="wide muted">A secret. Its value is not stored.</p>
            <TypingField {...props} step={step} />
          </>
        );
      return (
        <>
          <label for="value">Value</label>
          <TextField
            id="value"
            multiline={step.target.tag !== "input"}
            value={step.value}
            onText={(value) => onEdit(changeField(recording, index, { ...step, value }), undoGroup)}
          />
          <TypingField {...props} step={step} />
        </>
      );
    case "check":
      return (
        <label class="wide">
          <input
            type="checkbox"
            id="value"
            checked={step.checked}
            onChange={() =>
              onEdit(changeField(recording, index, { ...step, checked: !step.checked }))
            }
          />
          Checked
        </label>
      );
    case "select":
      return <Options {...props} step={step} />;
    case "click":
      return <PointFields {...props} step={step} />;
    default:
      return null;
  }
}

/** Without a scheme, "example.com/help" would be read as a path on the recorded site. */
function urlError(text: string): string | undefined {
  const isValid = /^\s*(https?:\/\/|\/)/i.test(text) && URL.canParse(text, "http://localhost");
  if (isValid) return undefined;
  return "Write a whole URL, such as http://localhost:4000/users, or a path, such as /users. The step keeps its last valid one.";
}

function Options(
  props: StepProps & { step: Extract<Step, { type: "select" }> },
): JSX.Element | null {
  const { recording, index, step, onEdit } = props;
  const { before, target } = step;
  const select = useMemo(
    () => elementOf(treesOf(recording, before), target),
    [before.page, before.view, target.node, target.viewNode],
  );
  if (!select) return null;
  const all = optionsOf(select).map((each) => ({
    value: optionValue(each),
    text: optionText(each),
  }));

  return (
    <>
      <label for="value">Value</label>
      <select
        id="value"
        multiple={"multiple" in select.attribs}
        onChange={({ currentTarget }) => {
          const options = all.filter((_, at) => currentTarget.options[at]?.selected);
          onEdit(changeField(recording, index, { ...step, options }));
        }}
      >
        {all.map(({ value, text }, at) => (
          <option key={at} selected={step.options.some((each) => each.value === value)}>
            {text}
          </option>
        ))}
      </select>
    </>
  );
}
