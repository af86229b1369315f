import browser from "webextension-polyfill";
import { pairSteps, type Witness } from "../../recording/editing/apply-replay.ts";
import type { Recording } from "../../recording/format.ts";
import { pageKeys } from "../../recording/pages/keys.ts";
import { settingsFor } from "../../session/options.ts";
import { type Outcome, Player } from "../../session/replay/player.ts";
import { Scope } from "../../session/scope.ts";
import { send } from "../messages.ts";
import { read } from "../storage.ts";
import { TabDriver } from "./driver.ts";
import { PORT_PREFIX } from "./protocol.ts";

/** One replay in a tab, step by step. It lives in the panel, so secrets go when the panel does. */
export class Run {
  readonly player: Player;
  /** Of the steps so far. */
  readonly outcomes: Outcome[] = [];
  /** For each of those, how many steps the recorder had seen after it. */
  readonly #seen: number[] = [];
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

  /** How many steps have had their effect on the tab. A failed assertion follows its gesture. */
  get made(): number {
    const acted = (this.#seen.at(-1) ?? 0) > (this.#seen.at(-2) ?? 0);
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
    this.#seen.push(driver.seen);
  }

  /** Brings the inspected tab forward, with its panel. */
  async rest(): Promise<void> {
    await this.#session?.driver.showTab("inspected");
  }

  /** What the recorder saw of the steps that passed. Undefined if it saw other steps among them. */
  async witness(): Promise<Witness | undefined> {
    const { recordingId, steps } = await send("witnessed", { tabId: this.tabId });
    const paired = pairSteps(this.recording.steps, steps, this.#seen.slice(0, this.passed));
    return paired && { steps: paired, pages: await read("page", [recordingId], pageKeys(steps)) };
  }

  async end(): Promise<void> {
    const port = this.#port;
    this.#port = undefined;
    if (!port) return;
    await send("endReplay", { tabId: this.tabId }).finally(() => port.disconnect());
  }

  /** The background lets go of the tab when this port closes, as it does with the panel. */
  #connect(): void {
    const port = browser.runtime.connect({ name: PORT_PREFIX + this.tabId });
    this.#port = port;
    port.onDisconnect.addListener(() => this.#port === port && this.#connect());
  }
}
