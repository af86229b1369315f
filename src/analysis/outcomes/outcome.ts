import type { TextRun } from "../pages/content.ts";
import type { TestPage } from "../pages/test-page.ts";

/** A visible effect of a step. A test asserts the first one that its library can see. */
export type Outcome = TextOutcome | PathOutcome;

export interface TextOutcome extends TextRun {
  kind: "appeared" | "gone";
  /** Shown in the list of suggestions. */
  about:
    | ("Flash" | "Field error" | "Heading" | "Text" | "Text gone")
    | ("Saved" | "Replaced" | "Opened" | "State" | "Logged in" | "Logged out")
    | ("New row" | "Row gone" | "Row stays" | "Moved" | "Order");
  page: TestPage;
  /** A page on which the assertion must fail, or it would prove nothing. */
  failsOn?: TestPage;
  /** How long the server took, for content that came late. */
  ms?: number;
  /** The selectors to try, in place of the element's own. */
  selectors?: string[];
  /** The selector carries the meaning, so matching the text alone would prove nothing. */
  isRelation?: boolean;
  /** The text may be part of another, as "5" is of "50". */
  isShort?: boolean;
  /** Exactly one element must match. */
  once?: boolean;
}

export function isAbout({ about }: TextOutcome, ...subjects: TextOutcome["about"][]): boolean {
  return subjects.includes(about);
}

const GONE: TextOutcome["about"][] = ["Text gone", "Row gone", "Replaced", "Logged out"];

/** An outcome for text that appeared on `page` or, for an `about` such as "Row gone", left it. */
export function textOutcome(
  about: TextOutcome["about"],
  { element, text }: TextRun,
  page: TestPage,
  failsOn?: TestPage,
): TextOutcome {
  return { kind: GONE.includes(about) ? "gone" : "appeared", about, element, text, page, failsOn };
}

export interface PathOutcome {
  kind: "path";
  /** With `*` for each id. */
  path: string;
  query?: URLSearchParams;
  /** A path that `*` would also match and must be ruled out, such as "/posts/new". */
  except?: string;
}
