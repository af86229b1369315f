import type { TabState } from "./messages.ts";
import type { PairedProject } from "./project/pairings.ts";

/** How the CLI drives the extension: it calls `globalThis.pipewright` in the worker. */
export interface Remote {
  /** Starts recording the active tab, which the caller then sends to its first page. */
  start(keepSecrets: boolean): Promise<number>;
  /** Waits up to a second for a change after `revision`, and returns an `Update` as JSON. */
  next(tabId: number, revision: number, knownPages: string[]): Promise<string>;
  /** Connects the panel to this project, and to no other. */
  pair(project: PairedProject): Promise<void>;
  pause(tabId: number): Promise<void>;
}

export interface Update extends Pick<TabState, "recordingId" | "outline" | "error"> {
  revision: number;
  /** The pages that were not among `knownPages`. */
  pages: Record<string, string>;
}
