import { extname, resolve } from "node:path";
import type { ExportResult } from "../export/exporter.ts";
import { titleOf } from "../export/names.ts";
import type { Recording } from "../recording/format.ts";
import { saveCopy } from "../system/copies.ts";
import { UsageError } from "../system/errors.ts";
import { isInside } from "../system/paths.ts";
import { refuseToOverwrite, writeTracked } from "../system/tracked-files.ts";
import { looseTestFile } from "../workspace/open.ts";
import type { TestFile } from "../workspace/test-file.ts";
import { clearProgress, prepareForExport } from "./large-exports.ts";
import { type ExportChoices, ProjectExporter, titleFromFile } from "./project.ts";
import { readRecording } from "./read-recording.ts";
import { runAndReport } from "./run.ts";

export interface ExportFlags extends ExportChoices {
  out?: string;
  append?: boolean;
  title?: string;
  run?: boolean;
  force?: boolean;
  strict?: boolean;
}

export async function exportCommand(path: string, flags: ExportFlags): Promise<void> {
  const { out, append, run } = flags;
  if (append && !out) throw new UsageError("--append needs --out, the file to add the test to.");
  if (out && resolve(out) === resolve(path)) {
    throw new UsageError(`--out would overwrite the recording ${path}.`);
  }
  const recording = titled(await readRecording(path), flags);
  if (recording.steps.length === 0) throw new UsageError(`${path} has no steps to export.`);
  prepareForExport(recording);
  const exporter = await ProjectExporter.inCurrentFolder(flags, {
    inPackage: (append || run) && !out?.endsWith(".exs"),
  });
  const file = await testFileFor(exporter, recording, path, flags);
  const deliver = (each: Recording) =>
    file && append ? appendTo(file, each, flags) : writeWhole(exporter, each, file, flags);

  // With --run and no --out, print the test after the run, which may change it.
  let exported = out || !run ? await deliver(recording) : exporter.export(recording);
  await exporter.report(recording, exported, { isPrinted: !out });
  if (file && run) {
    const { failure, learned } = await runAndReport(file, recording, { whole: !append });
    if (learned || !out) exported = await deliver(learned?.recording ?? recording);
    if (failure) process.exitCode = 1;
  }
  if (flags.strict && exported.steps.some(({ state }) => state === "warning")) process.exitCode = 1;
}

/**
 * Takes the title from --title, the recording or the --out file's name. The name is not used with
 * --append, or if it has no extension, as with /dev/stdout.
 */
function titled(recording: Recording, { title, out = "", append }: ExportFlags): Recording {
  const fromFile = !append && extname(out) ? titleFromFile(out) : "";
  return { ...recording, title: title?.trim() || recording.title || fromFile };
}

/** Undefined where the test is only printed, or is written outside a Mix project. */
async function testFileFor(
  { project, options }: ProjectExporter,
  recording: Recording,
  path: string,
  { out, append, run }: ExportFlags,
): Promise<TestFile | undefined> {
  // The id includes the title, since users record different flows into the same file.
  const choices = {
    ...options,
    suggestFor: [],
    recordingId: `${resolve(path)} ${titleOf(recording)}`,
  };
  const place = out && resolve(out);
  if (!project) {
    if (!run) return append && place ? looseTestFile(place, choices) : undefined;
    throw new UsageError(
      "--run needs a project. Run it in a folder with a mix.exs or a package.json.",
    );
  }
  const isOwn = place && options.project && (await isInside(project.root, place));
  return append || run || isOwn ? project.testFile(recording, choices, place) : undefined;
}

async function writeWhole(
  exporter: ProjectExporter,
  recording: Recording,
  file: TestFile | undefined,
  { out, force }: ExportFlags,
): Promise<ExportResult> {
  const draft = out ? await file?.draft(recording, { whole: true }) : undefined;
  const exported = draft?.exported ?? exporter.export(recording, out);
  const code = draft?.after ?? exported.code;
  clearProgress();
  if (out && !force) await refuseToOverwrite(out, code);
  if (out) await writeTracked(out, code);
  else process.stdout.write(code);
  if (draft) await file?.remember(draft);
  return exported;
}

async function appendTo(
  file: TestFile,
  recording: Recording,
  { out = "", force }: ExportFlags,
): Promise<ExportResult> {
  const draft = await file.draft(recording, { force }).catch((error) => {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`Cannot add the test to ${out}. ${error.message}`);
  });
  const copy = draft.kind === "update" && (await saveCopy(out, draft.before ?? ""));
  await file.write(draft);
  const done = { new: "Wrote", append: "Added", update: "Updated", unchanged: "Already saved:" };
  console.error(`${done[draft.kind]} the test "${draft.test.name}" at ${out}:${draft.test.first}`);
  if (copy) console.error(`What the file held is kept in ${copy}`);
  return draft.exported;
}
