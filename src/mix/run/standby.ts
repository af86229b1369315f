// Most of a short `mix test` is spent starting the VM and loading libraries. So after a run, the
// next run's VM is started ahead of time. It runs only one test, through a full `mix test`: Mix
// reads the config, compiles and starts the app only then, so the project's code is never stale.
// Until then the VM holds no port and no database connection.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { TestFailure, TestRun } from "../../system/framework.ts";
import { outcomeOf, type ProbedTest, runProbed, testArguments } from "./index.ts";

const REQUIRE = 'Code.require_file("standby.exs", File.read!(Path.join(__DIR__, "scripts")))\n';
const WAIT = `${REQUIRE}Pipewright.Standby.wait(__DIR__)\n`;
const LOADER = `${REQUIRE}Pipewright.Standby.check(__DIR__)\nPipewright.Probe.load(__DIR__)\n`;

/** An unused VM is stopped after this long, to free its memory. */
const IDLE_MS = 15 * 60_000;

interface Outcome {
  failure?: TestFailure;
  /** The files of the libraries that it loaded, one on each line. Absent if no test was loaded. */
  libraries?: string;
}

/** One VM for one run. With `libraries` it loads them and waits. Without, it is a plain `mix test`. */
class TestVm {
  #stopping = new AbortController();
  #outcome: Promise<Outcome>;
  #startTest: (test: ProbedTest) => void = () => {};
  #run?: TestRun;

  constructor(
    readonly cwd: string,
    libraries?: string,
  ) {
    const test = new Promise<ProbedTest>((resolve) => {
      this.#startTest = resolve;
    });
    const preload = libraries === undefined ? undefined : "wait.exs";
    this.#outcome = runProbed(cwd, test, {
      signal: this.#stopping.signal,
      loader: LOADER,
      inputs: { "wait.exs": WAIT, libraries: libraries ?? "" },
      preload,
      args: testArguments,
      onReport: ({ line }) => this.#run?.onRunning(line),
      async finish(result, reports, folder) {
        const loaded = await readFile(join(folder, "loaded-libraries"), "utf8").catch(() => "");
        const failure = await outcomeOf(result, reports, folder);
        return { failure, libraries: reports.loaded ? loaded : undefined };
      },
    });
    // Avoids an unhandled rejection. `run` still rejects with the error.
    this.#outcome.catch(() => {});
  }

  async run(run: TestRun): Promise<Outcome> {
    const cancel = () => this.#stopping.abort();
    if (run.signal?.aborted) cancel();
    run.signal?.addEventListener("abort", cancel);
    this.#run = run;
    this.#startTest(run);
    return this.#outcome.finally(() => run.signal?.removeEventListener("abort", cancel));
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#outcome.catch(() => {});
  }
}

export class Standby {
  #next?: TestVm;
  #idle?: NodeJS.Timeout;

  /** Runs one test in the folder of its app, and leaves a VM ready for the next until `stop`. */
  async run(cwd: string, run: TestRun): Promise<TestFailure | undefined> {
    if (this.#next?.cwd !== cwd) await this.stop();
    const warm = await this.#take()
      ?.run(run)
      .catch(() => undefined);
    // The standby VM quits if a library has changed. If it did not load the test, use plain Mix.
    const { failure, libraries } =
      warm?.libraries === undefined ? await new TestVm(cwd).run(run) : warm;
    await this.stop();
    if (libraries && !run.signal?.aborted) {
      this.#next = new TestVm(cwd, libraries);
      this.#idle = setTimeout(() => this.stop(), IDLE_MS);
    }
    return failure;
  }

  async stop(): Promise<void> {
    await this.#take()?.stop();
  }

  #take(): TestVm | undefined {
    const next = this.#next;
    this.#next = undefined;
    clearTimeout(this.#idle);
    return next;
  }
}
