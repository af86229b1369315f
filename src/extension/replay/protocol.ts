import type { PlainFile } from "../../capture/files.ts";
import type { Entered } from "../../page/fields.ts";
import type { Step } from "../../recording/format.ts";
import type { Modifier } from "../../recording/modifiers.ts";
import type { TimerPhase } from "../../session/dom/timers.ts";
import type { Click, Frames, Movement, Reply, SentData } from "../../session/driver.ts";

// A replay has three parts. The panel decides each step (`driver.ts`), the background navigates and
// waits (`background/`), and a content script dispatches the events (`page/`).

/** The panel keeps a port open during a replay. Its name is this prefix and the tab's id. */
export const PORT_PREFIX = "replay ";

export type PageAction =
  | (Click & { files?: PlainFile[] })
  | Movement
  /** `to` is the drop target's index in the DOM copy. */
  | { type: "drag"; to: number }
  | { type: "submit" | "toggle" }
  | { type: "fill"; value: string; typed?: Entered["typed"]; secret?: boolean }
  | { type: "select"; options: number[] }
  | { type: "upload"; files: PlainFile[] }
  | { type: "press"; key: string; modifiers: Modifier[] };

export interface ActionRequest {
  /** The element is the node at `index` in the DOM copy with this id. */
  copyId: string;
  index: number;
  action: PageAction;
  /** Answers for the dialogs that the action opens. */
  replies: Reply[];
  /** Set after a hover, since scripted events do not open a CSS-only menu. */
  allowHidden: boolean;
}

export type ActionResult = "done" | "gone" | "hidden";

/** The page's DOM, serialized so that the panel can find elements in it. */
export interface DomCopy {
  id: string;
  json: string;
}

/** From the background to the replay's content script. */
export interface PageMessages {
  /**
   * Gives no copy while the page is busy. A navigation that began before `cancelledAt` did not
   * replace the page (a download, for example), so it is no longer waited for.
   */
  replayCopyDom(options: { cancelledAt: number }): { copy?: DomCopy };
  replayPerform(request: ActionRequest): ActionResult;
  /** Tells the page that it is about to be replaced. */
  replayLeave(options: { back: boolean }): true;
}

/** The tab once it has settled. */
export interface TabState {
  /** Absent if the tab or the frame is gone. */
  copy?: DomCopy;
  /** The ids of the tabs that the pages have opened, oldest first. A closed one is null. */
  opened: (number | null)[];
  /** The HTTP status of the last page load. */
  status: number;
  /** How many steps the recorder has captured during this replay. */
  recordedCount: number;
  sent: SentData[];
}

type Tab = { tabId: number };

/** A frame of the inspected tab, or of a tab that it opened. The top frame's id is 0. */
export interface FrameRef {
  tabId: number;
  frameId: number;
}

/** From the panel to the background. */
export interface ReplayMessages {
  /** Starts the recorder without adding to the recording's steps. Returns the tab's origin. */
  beginReplay(options: Tab & { secrets: [placeholder: string, value: string][] }): string;
  /** Waits for the tab to settle. Throws if a page requested after `since` failed to load. */
  settle(options: Tab & { frame: FrameRef; since: number; timeout: number }): TabState;
  perform(options: { frame: FrameRef; request: ActionRequest; opensTab: boolean }): ActionResult;
  /** The ids of the frames that match a step's `frames`. */
  findFrames(options: Tab & { frames: Frames }): number[];
  timers(options: Tab & { phase: TimerPhase }): void;
  showTab(tab: Tab): void;
  navigate(options: Tab & { to: "back" | "reload" | { url: string } }): void;
  fetchText(options: Tab & { url: string }): { status: number; contentType: string; text: string };
  /** The steps captured during this replay. Their pages are in storage until it ends. */
  replayedSteps(tab: Tab): { recordingId: string; steps: Step[] };
  endReplay(tab: Tab): void;
}
