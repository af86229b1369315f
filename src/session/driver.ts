import type { Element } from "../html/tree.ts";
import type { Entered } from "../page/fields.ts";
import type { Page } from "../page/page.ts";
import type { Dialog, Target } from "../recording/format.ts";
import type { HttpRequest, HttpResponse } from "./messages.ts";

/** The reply to a dialog: accept it, dismiss it, or type into it. */
export type Answer = boolean | string;

export const MODIFIERS = ["Alt", "Control", "Meta", "Shift"] as const;
export type Modifier = (typeof MODIFIERS)[number];

/** What a pointer can do beyond a plain click. */
export type Pointing =
  | { type: "click"; double?: boolean; modifiers?: Modifier[] }
  | { type: "hover" }
  | { type: "drag"; to: Element };

/**
 * A tab. It knows gestures only: finding, checking and wording are written once, above it.
 * Elements are those of the latest `page`, and each gesture resolves once the tab has settled.
 */
export interface Driver {
  /** As of the last gesture or `refresh`. */
  readonly page: Page;
  /** The last response that the tab loaded, downloaded or asked for directly. */
  readonly response: HttpResponse;

  /** Brings `page` up to date. */
  refresh(): Promise<void>;
  /** Waits at most `ms` for the page to change. False at once if it never will. */
  changed(ms: number): Promise<boolean>;

  visit(url: string): Promise<void>;
  back(): Promise<void>;
  reload(): Promise<void>;
  /** Sends a request with the tab's cookies and keeps its `response`. The page stays. */
  send(request: HttpRequest): Promise<HttpResponse>;
  /** Makes a page of a response that came some other way. */
  show(response: HttpResponse): Promise<void>;

  click(element: Element, answer: Answer): Promise<void>;
  point(element: Element, pointing: Pointing, answer: Answer): Promise<void>;
  enter(field: Element, entered: Entered): Promise<void>;
  /** As Enter in a field does: through the default `button`, if the form has one. */
  submit(form: Element, button: Element | undefined): Promise<void>;
  press(element: Element, key: string, modifiers: Modifier[]): Promise<void>;

  close(): Promise<void>;
}

/** A step that follows so soon after a browser's page was read goes by that copy. */
export const FRESH_MS = 20;

export type Frames = NonNullable<Target["frames"]>;
export type Reply = Pick<Dialog, "accepted" | "answer">;

/** A driver with a browser, which a replay can lead into frames and other tabs. */
export interface FullDriver extends Driver {
  /** For each tab so far, oldest first, whether it is still open. */
  readonly tabs: boolean[];
  /** To the dialogs to come, in order. Any further one is accepted. */
  replies: Reply[];

  /** Leaves any frame, and stays in that tab whatever others open. */
  switchTo(tab: number): Promise<void>;
  /** `page` is then that frame's, and blank once the frame is gone. Gives how many frames match. */
  enterFrame(frames: Frames): Promise<number>;
}
