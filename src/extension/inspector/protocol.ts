import type { QueryResult } from "../../capture/picker/matches.ts";
import type { Inspection, PageSource } from "../../capture/picker/report.ts";
import type { TabError } from "../tab-error.ts";

export interface InspectorState {
  picking: boolean;
  /** The page keeps it, so it outlives the popup and is never stored. */
  inspection?: Inspection;
}

/** Highlights fade unless the query is repeated, since a closing popup cannot send a message. */
export const QUERY_REPEAT_MS = 1000;

/** From a view, through the background, to the top frame of the inspected tab. */
export interface InspectorCommands {
  inspection(): InspectorState;
  /** The user's setting. The chosen element is inspected again if it has changed. */
  setTestIdAttribute(name: string): void;
  pick(options: { reopenPopup: boolean }): void;
  pressKey(key: string): void;
  /** See `followRoute`. */
  selectRoute(route: number[]): void;
  selectAncestor(levels: number): void;
  query(selector: string): QueryResult;
  pageSource(options: { askServer: boolean }): PageSource;
}

export interface InspectorMessages {
  relay(options: { tabId: number; name: keyof InspectorCommands; payload: unknown }): {
    result?: unknown;
    error?: TabError;
  };
}

export interface PickerMessages {
  inspectorChanged(options: { reopenPopup: boolean }): void;
}

export interface InspectorBroadcasts {
  inspected(tab: { tabId: number }): void;
}
