import type { Element } from "../../../html/tree.ts";
import type { TextOutcome } from "../outcome.ts";

/** Where a postcondition shows. The planner turns it into selectors. */
export type ShownAt =
  /** In a cell of this row. */
  | { kind: "cell"; row: Element }
  /** In the list that contains this row. With `once`, in only one of its rows. */
  | { kind: "list"; row: Element; once?: boolean }
  /** Beside its label. `group` contains only the label and the value. */
  | { kind: "labelled"; group: Element }
  /** Beside this field. */
  | { kind: "field"; field: Element }
  /** In a row that comes after another. */
  | { kind: "order"; row: Element; earlier: Element }
  /** In an attribute. `condition` is a selector for it, such as `[aria-pressed="true"]`. */
  | { kind: "state"; row?: Element; condition: string };

/** What must hold after a step, such as a saved value in its row. A test asserts all of these. */
export interface Postcondition extends TextOutcome {
  /** If absent, anywhere on the page. */
  shownAt?: ShownAt;
  /** Distinguishes it from others with the same text: the field's label, or the row's name. */
  where?: string;
  /** The test's page may differ here, so it is suggested but off by default. */
  optional?: boolean;
  /** It was also true before the step, so it does not prove that the step worked. */
  unchanged?: boolean;
  /** It is in the database, so a fresh load of the page shows it too. */
  survivesReload?: boolean;
  /** The server's HTML shows it only after a reload, since a script made the change. */
  needsReload?: boolean;
}
