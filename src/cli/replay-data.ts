// `replay --from` and `--sandbox`: each recording runs on test data that is rolled back after it.
import { analyze } from "../analysis/index.ts";
import { pathPattern } from "../analysis/records/references.ts";
import type { Sandbox } from "../mix/run/sandbox.ts";
import type { Recording } from "../recording/format.ts";
import { openEmpty } from "../workspace/continue/open-test.ts";
import { openProject } from "../workspace/open.ts";
import { openFrom, requireMixProject } from "./record/from-test.ts";

export class ReplayData {
  #open?: { sandbox: Sandbox; loggedIn: boolean };
  #project = openProject(process.cwd());

  /** Without a `from` test, the database starts empty. */
  constructor(private from?: string) {}

  /** Resets the data. Returns the recording adapted to it, and the URL that serves it. */
  async prepare(recording: Recording): Promise<{ recording: Recording; baseUrl: string }> {
    const loggedIn = this.from === undefined && analyze(recording).user !== undefined;
    if (this.#open?.loggedIn === loggedIn) await this.#open.sandbox.reset();
    else {
      await this.close();
      this.#open = { sandbox: await this.#start(loggedIn), loggedIn };
    }
    const { origin, path } = this.#open.sandbox.ending;
    const [first, ...rest] = recording.steps;
    if (first?.type !== "visit" || this.from === undefined) return { recording, baseUrl: origin };
    // The path of the test's last page may contain an id that differs on each run.
    const left = new URL(path, first.url);
    const url = pathPattern(left) === pathPattern(new URL(first.url)) ? left.href : first.url;
    return { recording: { ...recording, steps: [{ ...first, url }, ...rest] }, baseUrl: origin };
  }

  async #start(loggedIn: boolean): Promise<Sandbox> {
    if (this.from !== undefined) return (await openFrom(this.#project, this.from)).sandbox;
    return openEmpty(requireMixProject(this.#project, "--sandbox"), loggedIn);
  }

  async close(): Promise<void> {
    await this.#open?.sandbox.close();
    this.#open = undefined;
  }
}
