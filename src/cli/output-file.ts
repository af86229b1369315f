import { setTimeout as sleep } from "node:timers/promises";
import { saveCopy } from "../system/copies.ts";
import { causeOf } from "../system/errors.ts";
import { writeAtomically } from "../system/files.ts";
import { mayOverwrite, writeTracked } from "../system/tracked-files.ts";

/** The delays before the final write attempts, once the recording has ended. */
const LAST_RETRIES_MS = [100, 300, 1000];

/**
 * A file that `record` rewrites after each step. A failed write never throws: the text goes to a
 * fallback file, and `retry` tries the real one again.
 */
export class OutputFile {
  /** The text that `path` should hold, and does not yet. */
  #unwritten?: string;
  #fallback?: { path: string; text: string };
  #isUpdate = false;
  #isFailing = false;

  constructor(
    public path: string,
    private force = false,
  ) {}

  /** Call before writing another recording, so that the file's content is backed up first. */
  startOver(): void {
    this.#isUpdate = false;
    this.#fallback = undefined;
  }

  async write(text: string): Promise<void> {
    this.#unwritten = text;
    await this.retry();
  }

  async retry(): Promise<void> {
    const text = this.#unwritten;
    if (text === undefined) return;
    try {
      await this.#moveAsideIfEdited(text);
      await writeTracked(this.path, text, { isUpdate: this.#isUpdate });
      if (this.#isFailing) console.error(`${this.path} is up to date again.`);
      this.#unwritten = undefined;
      this.#isUpdate = true;
      this.#isFailing = false;
    } catch (error) {
      await this.#writeFallback(text);
      const meanwhile = this.#fallback ? `, and meanwhile writes to ${this.#fallback.path}` : ".";
      if (!this.#isFailing) console.error(`${causeOf(error)} Pipewright keeps trying${meanwhile}`);
      this.#isFailing = true;
    }
  }

  /** Returns whether the file is up to date. If not, it says where the text is, or prints it. */
  async finish(): Promise<boolean> {
    for (const wait of LAST_RETRIES_MS) {
      if (this.#unwritten !== undefined) await sleep(wait).then(() => this.retry());
    }
    if (this.#unwritten === undefined) return true;
    if (this.#fallback?.text === this.#unwritten) {
      console.error(`Could not write ${this.path}. Its content is in ${this.#fallback.path}`);
    } else {
      console.error(`Could not write ${this.path} or a copy of it, so it is printed on stdout.`);
      process.stdout.write(this.#unwritten);
    }
    return false;
  }

  /** If the user edits the file while recording, leaves it alone and switches to a sibling file. */
  async #moveAsideIfEdited(text: string): Promise<void> {
    if (this.force || (await mayOverwrite(this.path, text))) return;
    const beside = `${this.path}.${process.pid}.new`;
    console.error(`${this.path} has been edited, so Pipewright now writes to ${beside}.`);
    this.path = beside;
  }

  async #writeFallback(text: string): Promise<void> {
    if (this.#fallback?.text === text) return;
    const last = this.#fallback?.path;
    const rewritten = last && (await writeAtomically(last, text).then(() => last, noPath));
    const path = rewritten || (await saveCopy(this.path, text));
    if (path) this.#fallback = { path, text };
  }
}

const noPath = () => undefined;
