import { serializeRecording } from "../../recording/file.ts";
import type { Recording } from "../../recording/format.ts";
import { saveCopy } from "../../system/copies.ts";
import { causeOf, UsageError } from "../../system/errors.ts";
import { OutputFile } from "../output-file.ts";
import { type ExportChoices, ProjectExporter, titleFromFile } from "../project.ts";

export interface FileFlags extends ExportChoices {
  out?: string;
  force?: boolean;
  save?: string;
}

/** Keeps the test and the recording that `record` writes up to date. */
export class RecordFiles {
  #test?: OutputFile;
  #recording?: OutputFile;
  #files: OutputFile[];
  #recordingId?: string;
  /** Resolves to the exporter. The project may need compiling, and recording does not wait. */
  #starting: Promise<ProjectExporter>;
  #exporter?: ProjectExporter;
  /** A recording whose test is yet to be written. */
  #waiting?: Recording;

  constructor(private flags: FileFlags) {
    const { out, save, force } = flags;
    this.#test = out ? new OutputFile(out, force) : undefined;
    this.#recording = save ? new OutputFile(save, force) : undefined;
    this.#files = [this.#test, this.#recording].filter((file) => file !== undefined);
    this.#starting = ProjectExporter.inCurrentFolder(flags);
    this.#starting.then((exporter) => (this.#exporter = exporter)).catch(() => {});
  }

  /** Never throws. A new `recordingId` means that the user chose another recording in the panel. */
  async write(untitled: Recording, recordingId = this.#recordingId): Promise<void> {
    const recording = this.#titled(untitled);
    const isCleared = recording.steps.length === 0;
    if (isCleared || recordingId !== this.#recordingId) {
      for (const file of this.#files) file.startOver();
    }
    this.#recordingId = recordingId;
    // After Clear in the panel, the files keep what they had until there is a step again.
    if (isCleared) return;
    await this.#recording?.write(serializeRecording(recording));
    this.#waiting = recording;
    await this.#writeTest();
  }

  async #writeTest(): Promise<void> {
    const [recording, exporter] = [this.#waiting, this.#exporter];
    if (!recording || !exporter) return;
    this.#waiting = undefined;
    try {
      await this.#test?.write(exporter.export(recording, this.flags.out).code);
    } catch {
      // The recording goes on. If the export still fails at the end, `finish` says why.
    }
  }

  /** Tries again the writes that failed. */
  async retry(): Promise<void> {
    await this.#writeTest();
    for (const file of this.#files) await file.retry();
  }

  /** Throws if a file could not be written, but only once its content is safe elsewhere. */
  async finish(
    recording: Recording,
    recordingId?: string,
    savedByPanel: string[] = [],
  ): Promise<void> {
    await this.write(recording, recordingId);
    await this.#starting.catch(() => {});
    await this.#writeTest();
    const failed: string[] = [];
    for (const file of this.#files) if (!(await file.finish())) failed.push(file.path);
    if (recording.steps.length === 0) console.error("No steps were recorded.");
    else await this.#report(this.#titled(recording), failed, savedByPanel);
    if (failed.length > 0) throw new UsageError(`Cannot write ${failed.join(" and ")}.`);
  }

  async #report(recording: Recording, failed: string[], savedByPanel: string[]): Promise<void> {
    try {
      const exporter = await this.#starting;
      const exported = exporter.export(recording);
      if (!this.#test) await print(exported.code);
      await exporter.report(recording, exported, {
        isPrinted: !this.#test && savedByPanel.length === 0,
      });
    } catch (error) {
      if (!this.#recording) await rescue(recording);
      throw new UsageError(`Cannot write the test: ${causeOf(error)}`);
    }
    const written = this.#files.map(({ path }) => path).filter((path) => !failed.includes(path));
    if (written.length > 0) console.error(`Wrote ${written.join(" and ")}.`);
    for (const path of savedByPanel) console.error(`The panel saved ${path}.`);
  }

  #titled(recording: Recording): Recording {
    const title = titleFromFile(this.flags.out ?? "");
    return { ...recording, title: recording.title || title };
  }
}

/** Rejects if stdout has gone, as it has when the terminal was closed. */
function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => (error ? reject(error) : resolve()));
  });
}

/** Backs up a recording that has no --save file, when its test could not be written or printed. */
async function rescue(recording: Recording): Promise<void> {
  const json = serializeRecording(recording);
  const copy = await saveCopy("recording.json", json);
  console.error(copy ? `The recording is kept in ${copy}` : json);
}
