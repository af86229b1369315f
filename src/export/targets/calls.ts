import type { Element } from "../../html/tree.ts";
import type { TextOutcome } from "../assertions.ts";
import type { Evidence } from "../evidence/index.ts";
import type { WholePage } from "./whole-page.ts";

/** The verbs that act on one element. */
export type Gesture =
  | "clickLink"
  | "clickButton"
  | "click"
  | "press"
  | "fillIn"
  | "select"
  | "check"
  | "uncheck"
  | "choose"
  | "upload"
  | "fillForm";

type Navigation = "visit" | "goBack" | "reload" | "request" | "receiveMail";
type Check = "assertHas" | "refuteHas" | "assertPath" | "assertStatus";

/** A call in the session's vocabulary. Its strings may hold placeholders for secrets and ids. */
export interface Call<Place> {
  verb: Gesture | Navigation | Check;
  /** A gesture's element, which comes before its `args`. */
  place?: Place;
  args: unknown[];
  /** For `receiveMail`: how the path of the link to follow begins. */
  mailedPath?: string;
  /** A check that only confirms the way. A person would not write it down. */
  routine?: boolean;
}

/** How one library finds things. `Place` is its way to point at an element. */
export interface Rules<Place> {
  /** Whether the calls run in a browser. */
  browser: boolean;
  /** The most readable place that is this element alone. */
  locate(
    verb: Gesture,
    element: Element,
    page: WholePage,
    evidence: Evidence,
  ): Found<Place> | undefined;
  bySelector(selector: string): Place;
  /** The selector under which an outcome can be asserted. */
  selectorFor(outcome: TextOutcome): string | undefined;
}

export interface Found<Place> {
  place: Place;
  /** It rests on the element's position. */
  fragile?: boolean;
}

/** What a step comes to. */
export interface Attempt<Place> {
  calls: Call<Place>[];
  /** Why it has no calls, and needs none. */
  skipped?: string;
  /** Why no call can stand for it. */
  impossible?: string;
  warnings?: string[];
  note?: string;
}

export function isCheck({ verb }: Call<unknown>): boolean {
  return /^(assert|refute)/.test(verb);
}

/** Which of a call's arguments is a URL, in which a secret has to be escaped. */
export function urlIndex({ verb }: Call<unknown>): number {
  return ["visit", "request"].indexOf(verb);
}
