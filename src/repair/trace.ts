// What is known of a test that has run: its source, as Elixir's parser read it, and its calls.
import type { SeenPage } from "../project/results.ts";

/** Indexes into the file's text. */
export interface Range {
  start: number;
  end: number;
}

/** A string, or a sigil such as `~p`. */
export interface Literal extends Range {
  kind: "text";
  line: number;
  sigil?: string;
  parts: (string | { code: string })[];
}

export interface Pair extends Range {
  kind: "pair";
  key: string;
  value: Argument;
}

/** "items" is a list or a map. A module attribute is resolved to its definition. */
export type Argument =
  Literal | Pair | (Range & { kind: "items"; items: Argument[] }) | (Range & { kind: "other" });

/** A call to a test library, as it is written. */
export interface Site extends Range {
  name: string;
  line: number;
  /** The session or view, where it is not piped in. */
  subject?: Range;
  /** The call is inside a `&` capture, and Elixir cannot nest captures. */
  captured: boolean;
  /** The arguments after the session or view. */
  args: Argument[];
}

export interface SourceFile {
  text: string;
  sites: Site[];
  literals: Literal[];
}

/** A keyword list is an object, and an atom or a number is its text. */
export type Value = string | Value[] | { [key: string]: Value };

export interface TracedPage extends SeenPage {
  path?: string;
  status?: number;
}

export interface TracedCall {
  name: string;
  /** An index into the file's sites. */
  site: number;
  /** The arguments after the session or view. */
  args: Value[];
  /** The `within` calls around it, outermost first. */
  scopes: { site: number; selector: string }[];
  /** The page that it was given. */
  page?: TracedPage;
  /** Absent if it raised. */
  result?: { page?: TracedPage; isFalse?: boolean };
}

export interface Failure {
  message: string;
  /** The innermost line of the stack trace that is in the test's file. */
  line?: number;
  /** The two sides of a failed `assert html =~ expected`. */
  missing?: { html: string; expected: string };
}

export interface TextEdit extends Range {
  text: string;
}

export interface Repair {
  /** Equal for all tests that one change to the app has broken: `"Save Product" → "Save"`. */
  cause: string;
  edits: TextEdit[];
  /** Set if the repair is a guess: the message to show if the next run does not confirm it. */
  otherwise?: string;
}

export type Diagnosis =
  | { kind: "repair"; repair: Repair }
  /** Only the user can tell whether a choice is right. */
  | { kind: "question"; message: string; choices: Repair[]; aboutAssertion?: boolean }
  | { kind: "broken"; message: string }
  /** The test may be out of date, but in a way that cannot be repaired here. */
  | { kind: "manual"; message: string };
