import type { Outcome } from "../analysis/outcomes/outcome.ts";
import type { StoredRecord } from "../analysis/outcomes/postconditions/stored.ts";
import type { TextRule } from "../analysis/pages/select.ts";
import type { PageOptions, TestPage } from "../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../analysis/steps.ts";
import type { Request } from "../recording/format.ts";
import type { Action } from "./actions.ts";
import type { Capabilities } from "./capabilities.ts";
import type { PlanContext } from "./context.ts";
import type { Diagnostic } from "./diagnostics.ts";
import type { RecordId } from "./record-ids.ts";
import type { Requirement } from "./requirements.ts";

/** An assertion that any library with selectors can make. */
export interface Assertion {
  selector: string;
  /** A part of the element's text, or with `exact` all of it. */
  text?: string;
  exact?: boolean;
  /** How many elements match. Absent for "at least one". */
  count?: number;
  /** A field's current state. Only for a test that keeps what it has typed. */
  field?: { value: string } | { checked: boolean };
  /** How many milliseconds to wait for it. */
  timeout?: number;
}

/** The calls for an assertion that the person added, and why they may fail. */
export interface CheckCalls<Call> {
  calls: Call[];
  diagnostic?: Diagnostic;
}

/** A test library's capabilities and call syntax. Each test gets its own instance. */
export interface Target<Call> {
  /** Its rule for an element's text. */
  textOf: TextRule;
  /** Set if it writes a form's edits, from `unsentEdits`, with the call that sends them. */
  defersEdits?: boolean;
  /** The calls for an action, proven under the library's model. Undefined if it has none. */
  express(action: Action, step: AnalyzedStep): Call[] | undefined;
  /** The calls that assert an outcome, if the library can see it. This must change no state. */
  assert(outcome: Outcome, step: AnalyzedStep): Call[] | undefined;
  /** The calls that look a record up in the database, if the test can. */
  assertStored?(record: StoredRecord, step: AnalyzedStep): Call[];
  /** The calls that expect an email to this address, if the test receives it. */
  assertMail?(to: string, step: AnalyzedStep): Call[];
  /** Called for each outcome that the test asserts. */
  onAssert?(outcome: Outcome): void;
  check(expected: Assertion, step: AnalyzedStep): CheckCalls<Call>;
  /** Whether its calls look up elements on this page, and so fail on any other. Default: true. */
  readsPage?(page: TestPage): boolean;
  /** Returns a way to read a record's id from the page that the step has just led to. */
  idReader(step: AnalyzedStep): (id: RecordId) => Call | undefined;
  /** Sets up what the test needs. Returns the diagnostic, with code to copy, if it cannot. */
  provide?(requirement: Requirement): Diagnostic | undefined;
  /** Whether the test expects this request's error, so that no warning is needed. */
  expectsError?(step: AnalyzedStep, request: Request): boolean;
  /** The calls that end the test. */
  finish?(): Call[];
}

export interface TargetDefinition<Made extends Target<unknown>> {
  can: Capabilities;
  engine?: PageOptions["engine"];
  rowText?: PageOptions["rowText"];
  create(context: PlanContext): Made;
}
