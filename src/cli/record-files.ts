import { basename } from "node:path";
import { serializeRecording } from "../recording/file.ts";
import type { Recording } from "../recording/format.ts";
import { saveCopy } from "../system/copies.ts";
import { causeOf, UsageError } from "../system/errors.ts";
import { type ExportFlags, exportHere } from "./export.ts";
import { OutputFile } from "./output-file.ts";

export interface FileFlags extends Pick<ExportFlags, "out" | "target" | "assertions" | "force"> {
  save?: string;
}

/** Keeps the test and the recording that `record` writes up to date. */
export class RecordFiles {
  #test?: OutputFile;
  #recording?: OutputFile;
  #files: OutputFile[];
  #recordingId?: string;

  constructor(private flags: FileFlags) {
    const { out, save, force } = flags;
    this.#test = out ? new OutputFile(out, force) : undefined;
    this.#recording = save ? new OutputFile(save, force) : undefined;
    this.#files = [this.#test, this.#recording].filter((file) => file !== undefined);
  }

  /** Never throws. A new `recordingId` means that the user chose another recording in the panel. */
  async write(untitled: Recording, recordingId = this.#recordingId): Promise<void> {
    const recording = this.#titled(untitled);
    // After Clear in the panel, the files keep what they had until there is a step again.
    if (recording.steps.length === 0) return;
    if (recordingId !== this.#recordingId) for (const file of this.#files) file.startOver();
    this.#recordingId = recordingId;
    await this.#recording?.write(serializeRecording(recording));
    try {
      await this.#test?.write(exportHere(recording, this.flags).code);
    } catch {
      // The recording goes on. If the export still fails at the end, `finish` says why.
    }
  }

  /** Tries again the writes that failed. */
  async retry(): Promise<void> {
    for (const file of this.#files) await file.retry();
  }

  /** Throws if a file could not be written, but only once its content is safe elsewhere. */
  async finish(recording: Recording, recordingId?: string): Promise<void> {
    await this.write(recording, recordingId);
    const failed: string[] = [];
    for (const file of this.#files) if (!(await file.finish())) failed.push(file.path);
    if (recording.steps.length === 0) console.error("No steps were recorded.");
    else await this.#report(this.#titled(recording), failed);
    if (failed.length > 0) throw new UsageError(`Cannot write ${failed.join(" and ")}.`);
  }

  async #report(recording: Recording, failed: string[]): Promise<void> {
    try {
      const { code, warnings, advice } = exportHere(recording, this.flags);
      if (!this.#test) await print(code);
      for (const warning of warnings) console.error(warning);
      if (advice && !this.#test) console.error(advice);
    } catch (error) {
      if (!this.#recording) await rescue(recording);
      throw new UsageError(`Cannot write the test: ${causeOf(error)}`);
    }
    const written = this.#files.map(({ path }) => path).filter((path) => !failed.includes(path));
    if (written.length > 0) console.error(`Wrote ${written.join(" and ")}.`);
  }

  /** Without a title from the panel, create_product_test.exs is about "create product". */
  #titled(recording: Recording): Recording {
    const name = basename(this.flags.out ?? this.flags.save ?? "");
    const title = name.replace(/([_.](test|spec))?\.\w+$/, "").replace(/[_-]+/g, " ");
    return { ...recording, title: recording.title || title };
  }
}

/** Rejects if stdout has gone, as it has when the terminal was closed. */
function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => (error ? reject(error) : resolve()));
  });
}

/** Saves a recording that has no file of its own, and whose test could not be delivered. */
async function rescue(recording: Recording): Promise<void> {
  const json = serializeRecording(recording);
  const copy = await saveCopy("recording.json", json);
  console.error(copy ? `The recording is kept in ${copy}` : json);
}
