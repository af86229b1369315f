import type { Element } from "../html/tree.ts";
import type { Entered, Upload } from "../page/fields.ts";
import type { Page } from "../page/page.ts";
import type { Modifier } from "../recording/modifiers.ts";
import type { Dialog, Position, Request, StepTarget } from "../recording/step-parts.ts";
import type { TimerPhase } from "./dom/timers.ts";
import type { HttpRequest, HttpResponse } from "./messages.ts";

/** The reply to a dialog: accept it, dismiss it, or type into it. */
export type Answer = boolean | string;

/** A pointer action other than a plain click. */
export type Pointing = (Click & { files?: Upload[] }) | { type: "drag"; to: Element } | Movement;

export interface Click {
  type: "click";
  double?: boolean;
  modifiers?: Modifier[];
  button?: "left" | "right";
  position?: { x: number; y: number };
}

export type Movement =
  | { type: "hover" }
  | { type: "dragAlong"; path: Position[] }
  /** `by` is in fractions of the element's width and height. */
  | { type: "scroll"; by: { x: number; y: number } }
  | { type: "selectText"; offsets: [start: number, end: number] };

/**
 * Performs actions in one tab. Finding elements, asserting and wording errors are shared by all
 * drivers, in `steps/`. Elements come from the latest `page`, and each action resolves once the tab
 * is idle.
 */
export interface Driver {
  /** The page after the last action or `refresh`. */
  readonly page: Page;
  /** The last response, whether to a page load, a download or `send`. */
  readonly response: HttpResponse;

  /** Brings `page` up to date. */
  refresh(): Promise<void>;
  /** Waits up to `ms` for the page to change. Returns false at once if it cannot change. */
  changed(ms: number): Promise<boolean>;

  visit(url: string): Promise<void>;
  back(): Promise<void>;
  reload(): Promise<void>;
  /** Sends a request with the tab's cookies. Updates `response`, but not `page`. */
  send(request: HttpRequest): Promise<HttpResponse>;
  /** Shows a response as the page, such as one from `send` or a mail. */
  show(response: HttpResponse): Promise<void>;

  click(element: Element, answer: Answer): Promise<void>;
  point(element: Element, pointing: Pointing, answer: Answer): Promise<void>;
  enter(field: Element, entered: Entered): Promise<void>;
  /** Submits as Enter in a field does: through the default `button`, if the form has one. */
  submit(form: Element, button: Element | undefined): Promise<void>;
  press(element: Element, key: string, modifiers: Modifier[]): Promise<void>;

  close(): Promise<void>;
}

/** A copy of the browser's page that is at most this old is reused. */
export const FRESH_MS = 20;

export type Frames = NonNullable<StepTarget["frames"]>;
export type Reply = Pick<Dialog, "accepted" | "answer">;

export type SentData = Pick<Request, "params" | "body">;

/** A driver with a browser, which a replay can move into frames and other tabs. */
export interface FullDriver extends Driver {
  /** For each tab so far, oldest first, whether it is still open. */
  readonly tabs: boolean[];
  /** What each request other than a GET has sent so far, oldest first. */
  readonly sent: SentData[];
  /** The replies to the next dialogs, in order. Any further dialog is accepted. */
  replies: Reply[];

  /** Leaves any frame and switches to that tab. It stays there even if others open. */
  switchTo(tab: number): Promise<void>;
  /** Makes `page` that frame's page, or blank once it is gone. Returns how many frames match. */
  enterFrame(frames: Frames): Promise<number>;
  /** Starts to watch the top frame's timers, or waits for those that it has set since. */
  timers(phase: TimerPhase): Promise<void>;
}
