import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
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
  const { expected = "" } = check;
  const [error, setError] = useState<string>();
  useEffect(() => setError(undefined), [expected]);

  function change(text: string): void {
    const found = expectationError(check, text);
    setError(found);
    onChange(found ? undefined : { ...check, expected: text });
  }

  return (
    <span class="expected">
      <TextField
        id={id}
        label={checkSubject(check)}
        value={expected}
        multiline={check.kind === "value" && check.target.tag === "textarea"}
        onText={change}
      />
      {error && <span role="alert">{error}</span>}
    </span>
  );
}
