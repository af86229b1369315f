import type { Replies } from "../../capture/replayed.ts";
import type { Step } from "../../recording/format.ts";

/** The panel holds a port of this name, followed by its tab's id, for as long as it replays. */
export const PORT_PREFIX = "replay ";

export type Act =
  /** `unseen`: it may be in a menu that only a real pointer opens. */
  | { type: "click"; double?: boolean; modifiers?: string[]; unseen?: boolean }
  | { type: "hover" | "submit" | "toggle" }
  | { type: "fill"; value: string; secret?: boolean }
  | { type: "select"; options: number[] }
  | { type: "upload"; files: { name: string; type: string; bytes: number[] }[] }
  | { type: "press"; key: string; modifiers?: string[] };

export interface Gesture {
  /** The copy of the DOM in which the element has this index. */
  copy: string;
  index: number;
  act: Act;
  replies: Replies;
}

export type Done = "done" | "gone" | "hidden";

export interface Copied {
  id: string;
  json: string;
}

/** From the background to the replay's content script. */
export interface PuppetMessages {
  /** `leaving` is when the page began to unload. A busy page gives no copy. */
  replayLook(options: { stayed: number }): { leaving?: number; copied?: Copied };
  replayAct(gesture: Gesture): Done;
  /** The browser is about to load another page here. */
  replayLeave(options: { back: boolean }): true;
}

/** The tab at rest. */
export interface Sight {
  copied: Copied;
  /** Of the last page load. */
  status: number;
  /** How many steps the recorder has seen. */
  seen: number;
}

type Tab = { tabId: number };

/** From the panel to the background. */
export interface ReplayMessages {
  /** Has the recorder watch the tab, without adding to its steps. Gives the tab's origin. */
  beginReplay(options: Tab & { secrets: [placeholder: string, value: string][] }): string;
  /** Waits for the tab to settle. Throws if a page that it asked for after `since` did not load. */
  look(options: Tab & { since: number; timeout: number }): Sight;
  act(options: Tab & { gesture: Gesture }): Done;
  go(options: Tab & { to: "back" | "reload" | { url: string } }): void;
  fetchText(options: Tab & { url: string }): { status: number; contentType: string; text: string };
  /** What the recorder has seen. Its pages are in storage until the replay ends. */
  witnessed(tab: Tab): { recordingId: string; steps: Step[] };
  endReplay(tab: Tab): void;
}
