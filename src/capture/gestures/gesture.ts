import type { ElementReport, Gesture } from "../../recording/journal/entries.ts";
import type { Listen } from "../listen.ts";

/** A gesture, as the page's events tell it. */
export interface DetectedGesture
  extends Pick<Gesture, "action" | "tentative" | "unattended" | "repeat" | "other"> {
  element: Element;
  /** The element as it was before the page reacted, if that was earlier than now. */
  described?: ElementReport;
  /** When it began, if that was earlier than now. */
  at?: number;
  /** It is more of the gesture reported last, or what that gesture turned out to be. */
  revises?: boolean;
}

/** What the watchers of pointer, keys and fields share. */
export interface Watch {
  /** Hears all events, also those that scripts make. */
  hear: Listen;
  /** Hears only the browser's own. */
  on: Listen;
  report(seen: DetectedGesture): void;
  last(): DetectedGesture | undefined;
}
