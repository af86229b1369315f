import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright";
import type { PairedProject } from "../../extension/project/pairings.ts";
import type { Remote, Update } from "../../extension/remote.ts";
import { type Recording, VERSION } from "../../recording/format.ts";
import { markIfUnfinished } from "../../recording/journal/gaps.ts";
import { pageKeys } from "../../recording/pages/keys.ts";
import type { RecordingBrowser } from "./browser.ts";

const WORKER_WAIT_MS = 30_000;
/** A call to a worker that stops meanwhile may never be answered. */
const CALL_WAIT_MS = 10_000;
const RETRY_MS = 100;
/** How long the effects of a click may take to be reported. */
const REACTION_MS = 1000;

/** Tells the extension to record one tab, and keeps a copy of the recording in this process. */
export class TabRecorder {
  recording: Recording = { version: VERSION, title: "", steps: [], pages: {} };
  /** Why the extension is not recording all that happens, if it is not. */
  error?: string;
  /** Changes when the user opens another recording in the panel. */
  recordingId?: string;
  #browser: RecordingBrowser;
  #tabId = 0;
  #revision = 0;
  #changedAt = 0;

  private constructor(
    browser: RecordingBrowser,
    readonly page: Page,
  ) {
    this.#browser = browser;
  }

  /** Starts recording `page`, or else the browser's first tab. The caller then navigates it. */
  static async start(
    browser: RecordingBrowser,
    { page, keepSecrets = false }: { page?: Page; keepSecrets?: boolean } = {},
  ): Promise<TabRecorder> {
    const { context } = browser;
    const recorder = new TabRecorder(
      browser,
      page ?? context.pages()[0] ?? (await context.newPage()),
    );
    await recorder.page.bringToFront();
    recorder.#tabId = await recorder.#call("start", keepSecrets);
    return recorder;
  }

  /** Waits up to a second for the recording to change, and returns whether it has. */
  async update(): Promise<boolean> {
    const known = this.recording.pages;
    const json = await this.#call("next", this.#tabId, this.#revision, Object.keys(known));
    const { outline, revision, pages, error, recordingId }: Update = JSON.parse(json);
    const changed = revision !== this.#revision;
    if (changed) this.#changedAt = Date.now();
    this.#revision = revision;
    this.error = error?.message;
    if (!outline) return false;
    this.recordingId = recordingId;
    const all = pageKeys(outline.steps).map((key) => [key, known[key] ?? pages[key]]);
    this.recording = { ...outline, pages: Object.fromEntries(all) };
    return changed;
  }

  /** Connects the browser's panel to a project. */
  pair(project: PairedProject): Promise<void> {
    return this.#call("pair", project);
  }

  /** Waits for the last step to finish, and returns the whole recording. */
  async stop(): Promise<Recording> {
    await this.#call("pause", this.#tabId);
    this.#revision = 0;
    await this.update();
    return this.recording;
  }

  /** Call this if the browser has closed. Marks the last step if its effects may be incomplete. */
  abandon(): void {
    const steps = markIfUnfinished(
      this.recording.steps,
      Date.now() < this.#changedAt + REACTION_MS,
    );
    this.recording = { ...this.recording, steps };
  }

  async #call<Name extends keyof Remote>(
    name: Name,
    ...args: Parameters<Remote[Name]>
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    const { context, extensionId } = this.#browser;
    const deadline = Date.now() + WORKER_WAIT_MS;
    const call = `globalThis.pipewright.${name}(...${JSON.stringify(args)})`;
    for (;;) {
      try {
        const worker = context.serviceWorkers().findLast((one) => one.url().includes(extensionId));
        if (!worker) throw new Error("the extension's worker is not running");
        const silence = sleep(CALL_WAIT_MS, undefined, { ref: false }).then(() => {
          throw new Error("the extension's worker does not answer");
        });
        return await Promise.race([worker.evaluate<never>(call), silence]);
      } catch (error) {
        if (Date.now() > deadline || !context.browser()?.isConnected()) throw error;
        await sleep(RETRY_MS);
      }
    }
  }
}
