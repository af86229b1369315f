import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Element } from "../../src/html/tree.ts";
import { checksFor } from "../../src/recording/checks.ts";
import { describeCheck } from "../../src/recording/describe.ts";
import type { Check } from "../../src/recording/format.ts";
import type { Trees } from "../../src/recording/pages/snapshot.ts";

interface Props {
  trees: Trees;
  element: Element;
  /** It was picked on the page before the step, so all that can be said is that it goes. */
  gone: boolean;
  onAdd(check: Check): void;
}

export function CheckForm({ trees, element, gone, onAdd }: Props): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const offered = checksFor(trees, element).filter(({ kind }) => (kind === "absent") === gone);
  const check = offered[chosen] ?? offered[0];

  return (
    <>
      <select
        id="check"
        aria-label="What to assert"
        onChange={({ currentTarget }) => setChosen(currentTarget.selectedIndex)}
      >
        {offered.map((each, at) => (
          <option key={at} selected={each === check}>
            {describeCheck(each)}
          </option>
        ))}
      </select>
      <button type="button" id="add" class="primary" onClick={() => check && onAdd(check)}>
        Add
      </button>
    </>
  );
}
