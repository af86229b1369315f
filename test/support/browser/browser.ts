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

  /** Stops the background script, as the browser does when it is idle. */
  stopBackground(): Promise<void>;
  /** Wakes the background script and runs a self-contained function in it. `chrome` is there. */
  inBackground<T>(run: (...args: never[]) => T, ...args: unknown[]): Promise<Awaited<T>>;

  close(): Promise<void>;
}
