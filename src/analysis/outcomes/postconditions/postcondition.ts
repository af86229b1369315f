import type { Element } from "../../../html/tree.ts";
import type { TextOutcome } from "../outcome.ts";

/** Where a postcondition shows. The planner turns it into selectors. */
export type ShownAt =
  /** In a cell of this row. */
  | { kind: "cell"; row: Element }
  /** In the list that holds this row. With `once`, in no other row of it. */
  | { kind: "list"; row: Element; once?: boolean }
  /** Beside its label. `group` holds the two and nothing else. */
  | { kind: "labelled"; group: Element }
  /** Beside this field. */
  | { kind: "field"; field: Element }
  /** In a row that comes after another. */
  | { kind: "order"; row: Element; earlier: Element }
  /** In an attribute. `condition` is a selector for it, such as `[aria-pressed="true"]`. */
  | { kind: "state"; row?: Element; condition: string };

/** What must hold after a step, such as a saved value in its row. A test asserts all of these. */
export interface Postcondition extends TextOutcome {
  /** Without one, anywhere on the page. */
  shownAt?: ShownAt;
  /** Tells it from others with the same text: the field's label, or the row's name. */
  where?: string;
  /** The test's page may differ here, so it is only offered. */
  optional?: boolean;
  /** It was also true before the step, so it does not prove that the step worked. */
  unchanged?: boolean;
  /** It is in the database, so a fresh load of the page shows it too. */
  survivesReload?: boolean;
  /** Only a fresh load shows it, since a script drew the change. */
  needsReload?: boolean;
}
