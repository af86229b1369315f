import { basename } from "node:path";
import { serializeRecording } from "../recording/file.ts";
import type { Recording } from "../recording/format.ts";
import { type ExportFlags, exportHere } from "./export.ts";
import { mayOverwrite, writeOwn } from "./own-files.ts";

export interface FileFlags extends Pick<ExportFlags, "out" | "target" | "assertions" | "force"> {
  save?: string;
}

/** Keeps the test and the recording that `record` writes up to date. */
export class RecordFiles {
  #name: string;

  constructor(private flags: FileFlags) {
    this.#name = basename(flags.out ?? flags.save ?? "");
  }

  async write(untitled: Recording): Promise<void> {
    const { out, save } = this.flags;
    const recording = this.#titled(untitled);
    // After Clear in the panel, the files keep what they had until there is a step again.
    if (recording.steps.length === 0) return;
    if (save) await this.#keep("save", save, serializeRecording(recording));
    if (out) await this.#keep("out", out, exportHere(recording, this.flags).code);
  }

  /** A file that is edited while recording stays as it is, and the rest goes to one beside it. */
  async #keep(flag: "out" | "save", path: string, text: string): Promise<void> {
    const isFree = this.flags.force || (await mayOverwrite(path, text));
    const destination = isFree ? path : `${path}.${process.pid}.new`;
    if (!isFree) console.error(`${path} has been edited, so Pipewright goes on in ${destination}.`);
    this.flags = { ...this.flags, [flag]: destination };
    await writeOwn(destination, text);
  }

  async finish(recording: Recording): Promise<void> {
    if (recording.steps.length === 0) return console.error("No steps were recorded.");
    await this.write(recording);
    const { out, save } = this.flags;
    const { code, warnings, advice } = exportHere(this.#titled(recording), this.flags);
    if (!out) process.stdout.write(code);
    for (const warning of warnings) console.error(warning);
    if (advice && !out) console.error(advice);
    const written = [out, save].filter(Boolean).join(" and ");
    if (written) console.error(`Wrote ${written}.`);
  }

  /** Without a title from the panel, create_product_test.exs is about "create product". */
  #titled(recording: Recording): Recording {
    const title = this.#name.replace(/([_.](test|spec))?\.\w+$/, "").replace(/[_-]+/g, " ");
    return { ...recording, title: recording.title || title };
  }
}
