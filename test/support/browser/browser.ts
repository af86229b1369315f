import type { View } from "./view.ts";

export const PANEL_TITLE = "Pipewright";

/** A real browser with the built extension, and one tab under test. */
export interface Browser {
  /** The page in the tab. */
  readonly page: View;
  /** The folder that downloads land in. */
  readonly downloads: string;

  goto(url: string): Promise<void>;
  back(): Promise<void>;
  reload(): Promise<void>;
  /** Replaces the tab and its devtools with a blank one, and forgets all cookies. */
  resetTab(): Promise<void>;
  /** Opens a blank tab beside the others, and puts it under test. */
  newTab(): Promise<void>;
  /** Shows another tab and puts it under test. Tabs count from 0, in the order of opening. */
  switchTab(index: number): Promise<void>;
  /** Kills the process of the tab's page. Only `resetTab` can follow. */
  crashTab(): Promise<void>;
  /** Answers the dialog that `act` opens, and gives its message. A string answers a prompt. */
  answerDialog(answer: boolean | string, act: () => Promise<void>): Promise<string>;

  /** Opens devtools if they are closed, and shows the extension's panel. */
  openPanel(): Promise<View>;
  /** Likewise for the extension's pane beside the element tree. */
  openSidebar(): Promise<View>;
  openPopup(): Promise<View>;
  closeDevtools(): Promise<void>;
  /** Call it while devtools are open. */
  setDevtoolsTheme(theme: "light" | "dark"): Promise<void>;

  /** Stops the background script, whatever it is doing. */
  stopBackground(): Promise<void>;
  /** Likewise, but `ms` from now, while the test goes on. */
  stopBackgroundIn(ms: number): Promise<void>;
  isBackgroundRunning(): Promise<boolean>;
  /** Wakes the background script and runs a self-contained function in it. `chrome` is there. */
  inBackground<T>(run: (...args: never[]) => T, ...args: unknown[]): Promise<Awaited<T>>;

  /** As the Reload button of the browser's list of extensions does. */
  reloadExtension(): Promise<void>;

  /** Kills the browser's process, and starts another on the same profile. */
  killAndRestart(): Promise<void>;
  close(): Promise<void>;
}

/** One run of a browser, which `kill` ends with no time to tidy up. */
export type Run = Omit<Browser, "killAndRestart"> & { kill(): Promise<void> };

export interface RunOptions {
  /** The folder of the extension. Without it the browser has none. */
  extension?: string;
  /** Holds the profile and the downloads. */
  folder: string;
  /** Firefox's own limit on storage is a share of the disk, too large to fill. */
  smallStorage?: boolean;
}
