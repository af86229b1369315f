import type { Element } from "../html/tree.ts";
import type { FieldKind } from "../page/controls.ts";

/** What a call looks for. "element" is anything, by selector and text. "selector" uses no text. */
export type Role = "link" | "button" | FieldKind | "element" | "selector";

/** A part of the page that a person would name: a form, a row, a dialog, a landmark. */
export interface LocatorScope {
  element: Element;
  /** Matches only this element. */
  selector: string;
  /** The same row as plain CSS plus text, for libraries that take them as separate arguments. */
  byText?: { selector: string; text: string };
}

/** One way to find an element. Each target checks whether it works under its library's rules. */
export interface CandidateLocator {
  scope?: LocatorScope;
  /** Absent to use the call's default selector. */
  selector?: string;
  /** Empty where the selector is enough. */
  text: string;
  /** It depends on the element's position. */
  fragile?: boolean;
}
