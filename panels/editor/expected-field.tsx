import type { JSX } from "preact";
import { expectationError } from "../../src/recording/checks.ts";
import { checkSubject } from "../../src/recording/describe.ts";
import type { Check } from "../../src/recording/format.ts";
import { TextField } from "../shared/components/text-field.tsx";

interface Props {
  id?: string;
  check: Check;
  /** Called with undefined while the text is not valid. */
  onChange(check: Check | undefined): void;
}

/** Edits the text, value or count that an assertion expects. */
export function ExpectedField({ id, check, onChange }: Props): JSX.Element {
  const validate = (text: string) => expectationError(check, text);
  return (
    <div class="expected">
      <TextField
        id={id}
        label={checkSubject(check)}
        value={check.expected ?? ""}
        multiline={check.kind === "value" && check.target.tag === "textarea"}
        validate={validate}
        onText={(expected) => onChange(validate(expected) ? undefined : { ...check, expected })}
      />
    </div>
  );
}
