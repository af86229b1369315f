import type { Element } from "../../html/tree.ts";
import type { Target } from "../../recording/format.ts";
import type { Evidence } from "../evidence/index.ts";
import type { Scene } from "../evidence/scenes.ts";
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
type Assertion = "assertHas" | "refuteHas" | "assertPath" | "assertStatus";

/** A call in the session's vocabulary. Its strings may hold placeholders for secrets and ids. */
export interface Call<Place> {
  verb: Gesture | Navigation | Assertion;
  /** A gesture's element, which comes before its `args`. */
  place?: Place;
  args: unknown[];
  /** How the pointer is used, if not for a plain click. Only with a browser. */
  pointer?: {
    method: "click" | "dblclick" | "hover" | "dragTo" | "drop";
    to?: Place;
    modifiers?: string[];
  };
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
  /** A place in frames or shadow roots. A library that has this also follows tabs. */
  inside?(target: Target, selector: string): Place;
  /** Whether it can drop files on an element. */
  drops?: boolean;
  /** For a step that has no page to prove it on. */
  byWords(verb: Gesture, words: string): Place;
  textOf(element: Element): string;
  /** Whether it compares text in any case. */
  ignoresCase?: boolean;
}

export interface Found<Place> {
  place: Place;
  /** The CSS and the words in it, if any. */
  selector?: string;
  text?: string;
  /** It rests on the element's position. */
  fragile?: boolean;
}

/** All that the calls for a step depend on. */
export interface Situation<Place> {
  scene: Scene;
  evidence: Evidence;
  rules: Rules<Place>;
  /** The edits that were made on this page so far. */
  edits: Scene[];
}

/** What a step comes to. */
export interface Attempt<Place> {
  calls: Call<Place>[];
  /** Why it has no calls, and needs none. */
  skipped?: string;
  /** Why no call can stand for it. */
  impossible?: string;
  /** A browser could do all of it. */
  wantsBrowser?: boolean;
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
