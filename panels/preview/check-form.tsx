import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { hasExpectation } from "../../src/recording/checks.ts";
import { checkSubject } from "../../src/recording/describe.ts";
import type { Check } from "../../src/recording/format.ts";
import { ExpectedField } from "../editor/expected-field.tsx";

interface Props {
  /** The assertions that can be made about the picked element. */
  offered: Check[];
  onAdd(check: Check): void;
}

export function CheckForm({ offered, onAdd }: Props): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const [edit, setEdit] = useState<{ of: Check; result?: Check }>();
  const original = offered[chosen] ?? offered[0];
  const check = edit && edit.of === original ? edit.result : original;

  return (
    <>
      <select
        id="check"
        aria-label="What to assert"
        onChange={({ currentTarget }) => {
          setChosen(currentTarget.selectedIndex);
          setEdit(undefined);
        }}
      >
        {offered.map((each, at) => (
          <option key={at} selected={each === original}>
            {checkSubject(each)}
          </option>
        ))}
      </select>
      {original && hasExpectation(original) && (
        <ExpectedField
          key={original}
          id="expected"
          check={original}
          onChange={(result) => setEdit({ of: original, result })}
        />
      )}
      <button
        type="button"
        id="add"
        class="primary"
        disabled={!check}
        onClick={() => check && onAdd(check)}
      >
        Add
      </button>
    </>
  );
}
