import type { MissedGesture } from "../../recording/format.ts";
import type { ElementReport, Gesture } from "../../recording/journal/entries.ts";
import type { Listen } from "../listen.ts";

/** A gesture as detected from DOM events, before it is turned into a report. */
export interface DetectedGesture
  extends Pick<
    Gesture,
    "action" | "tentative" | "unattended" | "repeat" | "other" | "keys" | "missed" | "download"
  > {
  element: Element;
  /** The element's description, if it was taken earlier, before the page reacted. */
  described?: ElementReport;
  /** When the gesture began, if that was earlier than now. */
  at?: number;
  /** It replaces the last gesture: more typing, say, or an Enter that turned out to submit. */
  revises?: boolean;
}

/** What the pointer, keyboard and field watchers share. */
export interface GestureContext {
  /** Listens to all events, including those that scripts dispatch. */
  onAny: Listen;
  /** Listens to the user's events only. */
  on: Listen;
  report(gesture: DetectedGesture): void;
  last(): DetectedGesture | undefined;
  /** Notes a gesture that the page reacted to but no step can replay. The next step is flagged. */
  miss(gesture: MissedGesture): void;
}
