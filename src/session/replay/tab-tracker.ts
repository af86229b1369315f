import type { AnalyzedStep } from "../../analysis/steps.ts";
import { awaitsTimers } from "../../plan/waits.ts";
import type { Step } from "../../recording/format.ts";
import type { Frames, FullDriver } from "../driver.ts";
import { Mismatch, quote } from "../errors/explain.ts";
import type { Scope } from "../scope.ts";

const NO_TAB =
  "This step opened a tab when it was recorded, but not now. If the browser has blocked a pop-up, allow this site's pop-ups.";

/** Switches a browser to the tab and the frame that each step was recorded in. */
export class TabTracker {
  /** Maps the recording's tab numbers to the driver's. */
  readonly #tabs = new Map<Step["tab"], number>([[undefined, 0]]);
  #current = -1;

  constructor(
    private readonly scope: Scope,
    private readonly driver: FullDriver,
  ) {}

  /** Returns false if the replay has no separate tab for this step, and reuses another. */
  async switchToTabOf({ tab }: Step): Promise<boolean> {
    const own = this.#tabs.get(tab);
    const wanted = own ?? Math.max(this.#current, 0);
    const isOwn = [...this.#tabs.values()].filter((each) => each === own).length === 1;
    if (!this.driver.tabs[wanted])
      throw new Error("The tab that this step was made in has been closed.");
    if (wanted !== this.#current) await this.#switchTo(wanted);
    return isOwn;
  }

  /** Performs the step's action in its frame, then follows a tab that it opens or closes. */
  async perform(step: AnalyzedStep, action: () => Promise<unknown>): Promise<void> {
    const { scope, driver } = this;
    const { opened, closed } = step.effect;
    const count = driver.tabs.length;
    const frames = step.type === "visit" ? undefined : step.target.frames;
    if (frames) await scope.until(() => this.#enterFrame(frames));
    const hasTimers = awaitsTimers(step);
    if (hasTimers) await driver.timers("watch");
    try {
      await action();
    } finally {
      if (hasTimers) await driver.timers("await");
      if (frames) await this.#switchTo(this.#current);
    }

    // A tab that closes at once may never be seen.
    if (opened && !closed) await this.#followNewTab(step, count);
    if (closed && !opened) {
      await scope.until(() => {
        if (driver.tabs[this.#current]) throw new Mismatch("The page did not close its tab.");
      });
      await this.#switchTo(driver.tabs.lastIndexOf(true));
    }
  }

  /** Clicks a link in a fetched email. If that opens a tab, it replaces the current one. */
  async followEmailLink(click: () => Promise<unknown>): Promise<void> {
    const count = this.driver.tabs.length;
    await click();
    if (!this.driver.tabs[count]) return;
    for (const [tab, own] of this.#tabs) if (own === this.#current) this.#tabs.set(tab, count);
    await this.#switchTo(count);
  }

  /** For a recorded tab that the replay did not open, such as the mailbox. */
  reuseCurrentTab({ effect: { opened } }: Step): void {
    if (opened) this.#tabs.set(opened, this.#current);
  }

  async #enterFrame(frames: Frames): Promise<void> {
    const count = await this.driver.enterFrame(frames);
    if (count === 1) return;
    const names = frames.map((one) => (typeof one === "string" ? quote(one) : `number ${one + 1}`));
    const found = count === 0 ? "No frame is" : `${count} frames are`;
    throw new Mismatch(`${found} where this step's was: ${names.join(", then ")}.`);
  }

  async #followNewTab({ effect: { opened, newTab } }: Step, tab: number): Promise<void> {
    const { scope, driver } = this;
    await scope.until(() => {
      if (!driver.tabs[tab]) throw new Mismatch(NO_TAB);
    });
    await this.#switchTo(tab);
    this.#tabs.set(opened, tab);
    await scope.until(() => {
      if (newTab?.startsWith("http") && !driver.page.url.startsWith("http"))
        throw new Mismatch("The tab that the step opened has stayed blank.");
    });
  }

  #switchTo(tab: number): Promise<void> {
    this.#current = tab;
    return this.driver.switchTo(tab);
  }
}
