import browser from "webextension-polyfill";
import { pairSteps, type ReplayEvidence } from "../../recording/editing/replay-evidence.ts";
import type { Recording } from "../../recording/format.ts";
import { pageKeys } from "../../recording/pages/keys.ts";
import { settingsFor } from "../../session/options.ts";
import { Player, type ReplayResult } from "../../session/replay/player.ts";
import { Scope } from "../../session/scope.ts";
import { send } from "../messages.ts";
import { read } from "../storage.ts";
import { TabDriver } from "./driver.ts";
import { PORT_PREFIX } from "./protocol.ts";

/** One replay in a tab. It lives in the panel, so its secrets are gone when the panel closes. */
export class TabReplay {
  readonly player: Player;
  /** One for each step that has run. */
  readonly outcomes: ReplayResult[] = [];
  /** For each step that has run, how many steps the recorder had captured after it. */
  readonly #recordedCounts: number[] = [];
  #session?: { scope: Scope; driver: TabDriver };
  #port?: browser.Runtime.Port;

  constructor(
    private readonly tabId: number,
    readonly recording: Recording,
    testId?: string,
  ) {
    this.player = new Player(recording, true, testId);
  }

  get hasBegun(): boolean {
    return this.#session !== undefined;
  }

  get failed(): boolean {
    return this.outcomes.at(-1)?.state === "failed";
  }

  /** How many steps have passed or were skipped. */
  get passed(): number {
    return this.outcomes.length - Number(this.failed);
  }

  /** Like `passed`, but also counts a step whose action worked and whose assertion failed. */
  get performed(): number {
    const acted = (this.#recordedCounts.at(-1) ?? 0) > (this.#recordedCounts.at(-2) ?? 0);
    return acted ? this.outcomes.length : this.passed;
  }

  async begin(): Promise<void> {
    const { tabId, player } = this;
    this.#connect();
    const origin = await send("beginReplay", { tabId, secrets: [...player.values] });
    const settings = settingsFor(origin, { driver: "browser", onWarning: () => {} });
    if (origin !== player.origin) settings.formerOrigin = player.origin;
    const driver = new TabDriver(tabId, settings);
    this.#session = { scope: Scope.of(settings, driver), driver };
  }

  async playNext(): Promise<void> {
    const index = this.outcomes.length;
    const step = this.recording.steps[index];
    if (!step || !this.#session) return;
    const { scope, driver } = this.#session;
    await driver.showTab("current");
    driver.step = step;
    this.outcomes.push(await this.player.play(scope, index));
    this.#recordedCounts.push(driver.recordedCount);
  }

  /** Brings the inspected tab forward, with its panel. */
  async showPanel(): Promise<void> {
    await this.#session?.driver.showTab("inspected");
  }

  /** What the recorder captured of the first `count` steps. Undefined if the user acted meanwhile. */
  async evidence(count: number): Promise<ReplayEvidence | undefined> {
    const { recordingId, steps } = await send("replayedSteps", { tabId: this.tabId });
    const paired = pairSteps(this.recording.steps, steps, this.#recordedCounts.slice(0, count));
    return paired && { steps: paired, pages: await read("page", [recordingId], pageKeys(steps)) };
  }

  async end(): Promise<void> {
    const port = this.#port;
    this.#port = undefined;
    if (!port) return;
    await send("endReplay", { tabId: this.tabId }).finally(() => port.disconnect());
  }

  /** The port closes with the panel, and the background then ends the replay. */
  #connect(): void {
    const port = browser.runtime.connect({ name: PORT_PREFIX + this.tabId });
    this.#port = port;
    port.onDisconnect.addListener(() => this.#port === port && this.#connect());
  }
}
