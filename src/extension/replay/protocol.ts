import type { Step } from "../../recording/format.ts";
import type { Frames, Modifier, Reply } from "../../session/driver.ts";

/** The panel holds a port of this name, followed by its tab's id, for as long as it replays. */
export const PORT_PREFIX = "replay ";

export type Act =
  | { type: "click"; double?: boolean; modifiers?: Modifier[] }
  /** `to` is an index, like the gesture's. */
  | { type: "drag"; to: number }
  | { type: "hover" | "submit" | "toggle" }
  | { type: "fill"; value: string; secret?: boolean }
  | { type: "select"; options: number[] }
  | { type: "upload"; files: { name: string; type: string; bytes: number[] }[] }
  | { type: "press"; key: string; modifiers: Modifier[] };

export interface Gesture {
  /** The copy of the DOM in which the element has this index. */
  copy: string;
  index: number;
  act: Act;
  replies: Reply[];
  /** It may be in a menu that only a real pointer opens. */
  unseen: boolean;
}

export type Done = "done" | "gone" | "hidden";

export interface Copied {
  id: string;
  json: string;
}

/** From the background to the replay's content script. */
export interface PuppetMessages {
  /** A busy page gives no copy. `stayed` is when a load last ended without a new page. */
  replayLook(options: { stayed: number }): { copied?: Copied };
  replayAct(gesture: Gesture): Done;
  /** The browser is about to load another page here. */
  replayLeave(options: { back: boolean }): true;
}

/** The tab at rest. */
export interface Sight {
  /** Absent if the tab or the frame is gone. */
  copied?: Copied;
  /** The tabs that the pages have opened, oldest first. A closed one is null. */
  opened: (number | null)[];
  /** Of the last page load. */
  status: number;
  /** How many steps the recorder has seen. */
  seen: number;
}

type Tab = { tabId: number };

/** A document: in the inspected tab, or in one that its pages opened. The top frame's id is 0. */
export interface Spot {
  tabId: number;
  frameId: number;
}

/** From the panel to the background. */
export interface ReplayMessages {
  /** Has the recorder watch the tab, without adding to its steps. Gives the tab's origin. */
  beginReplay(options: Tab & { secrets: [placeholder: string, value: string][] }): string;
  /** Waits for the tab to settle. Throws if a page that it asked for after `since` did not load. */
  look(options: Tab & { spot: Spot; since: number; timeout: number }): Sight;
  /** `opens` tells that the gesture is to open a tab. */
  act(options: { spot: Spot; gesture: Gesture; opens: boolean }): Done;
  /** The ids of the frames that a step's `frames` lead to. */
  findFrames(options: Tab & { frames: Frames }): number[];
  showTab(tab: Tab): void;
  go(options: Tab & { to: "back" | "reload" | { url: string } }): void;
  fetchText(options: Tab & { url: string }): { status: number; contentType: string; text: string };
  /** What the recorder has seen. Its pages are in storage until the replay ends. */
  witnessed(tab: Tab): { recordingId: string; steps: Step[] };
  endReplay(tab: Tab): void;
}
