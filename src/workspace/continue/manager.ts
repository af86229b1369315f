import { resolve } from "node:path";
import { startingPointsIn } from "../../mix/edit/starting-point.ts";
import { type Continuation, isContinuedBy } from "../../project/continuation.ts";
import type { Recording } from "../../recording/format.ts";
import { readText } from "../../system/changes.ts";
import { UsageError } from "../../system/errors.ts";
import type { ContinuedTest } from "./continued-test.ts";
import { type OpenTest, openTest, type TestLocation, type TestProject } from "./open-test.ts";

/**
 * Opens and closes the test that recordings continue. Only one test's sandbox is open at a time.
 */
export class ContinuationManager {
  #latest?: OpenTest;
  #isOpen = false;
  #opening: Promise<unknown> = Promise.resolve();

  constructor(private project: TestProject) {}

  get state(): { continues?: Continuation; isDataOpen?: boolean } {
    const continues = this.#latest?.test.options.continues;
    return continues ? { continues, isDataOpen: this.#isOpen } : {};
  }

  /** The test that this recording adds to, if it does. */
  testOf(recording: Recording): ContinuedTest | undefined {
    return isContinuedBy(this.state.continues, recording) ? this.#latest?.test : undefined;
  }

  /** The absolute path of `file`. Throws unless it is one of the project's test files. */
  async pathOf(file: string): Promise<string> {
    const files = await this.project.testFiles("conn-test");
    if (files.includes(file)) return resolve(this.project.root, file);
    throw new UsageError(`${JSON.stringify(file)} is not one of the project's test files.`);
  }

  async startingPoints(file: string) {
    return startingPointsIn((await readText(await this.pathOf(file))) ?? "");
  }

  open(place: TestLocation, signal?: AbortSignal): Promise<OpenTest> {
    const opened = this.#opening.then(async () => {
      await this.#latest?.sandbox.close();
      const open = await openTest(this.project, place, signal);
      [this.#latest, this.#isOpen] = [open, true];
      void open.sandbox.closed.then(() => {
        this.#isOpen = false;
      });
      return open;
    });
    this.#opening = opened.catch(() => {});
    return opened;
  }

  async reset(): Promise<void> {
    await this.#latest?.sandbox.reset();
  }

  /** Rolls the data back. The recording can still be saved and run. */
  async close(): Promise<void> {
    await this.#opening;
    if (this.#isOpen) await this.#latest?.sandbox.close();
  }
}
