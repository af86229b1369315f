// `record --from`: the steps go to the end of a test that is already there.
import { relative, resolve } from "node:path";
import { exportRecording } from "../../export/index.ts";
import { serializeRecording } from "../../recording/file.ts";
import type { Recording } from "../../recording/format.ts";
import { saveCopy } from "../../system/copies.ts";
import { causeOf, UsageError } from "../../system/errors.ts";
import type { ContinuedTest } from "../../workspace/continue/continued-test.ts";
import type { OpenTest, TestLocation } from "../../workspace/continue/open-test.ts";
import type { LocalProject } from "../../workspace/open.ts";
import { OutputFile } from "../output-file.ts";
import { printWarnings } from "../project.ts";
import type { FileFlags } from "./files.ts";

/** `test/a_test.exs:12`, as `mix test` takes it. */
function toLocation(text: string): TestLocation {
  const [, path = "", line] = /^(.*?)(?::(\d+))?$/s.exec(text) ?? [];
  if (path.endsWith(".exs")) return { path: resolve(path), line: line ? Number(line) : undefined };
  throw new UsageError("--from takes a test's file and line, such as test/my_test.exs:12.");
}

/** Rejects the arguments that conflict with --from. */
export function checkFrom(url: string | undefined, { out, target, assertions }: FileFlags): void {
  const given = { "a URL": url, "--out": out, "--target": target, "--assertions": assertions };
  const [name] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
  if (!name) return;
  throw new UsageError(
    `--from cannot be combined with ${name}. It uses the test's own last page, file and library.`,
  );
}

export function requireMixProject(project: LocalProject | undefined, flag: string): LocalProject {
  if (project?.isMix) return project;
  throw new UsageError(`${flag} needs a Mix project. Run the command in one.`);
}

/** Runs the --from test to its end, and prints its notes. */
export async function openFrom(
  project: LocalProject | undefined,
  from: string,
  signal?: AbortSignal,
): Promise<OpenTest> {
  const place = toLocation(from);
  const { continuations } = requireMixProject(project, "--from");
  console.error(`Running ${from}…`);
  const open = await continuations.open(place, signal);
  for (const note of open.notes) console.error(note);
  return open;
}

/** Keeps the test, and the recording's file if there is one, up to date. */
export class ContinuedFiles {
  #recording?: OutputFile;
  #problem?: string;

  constructor(
    private test: ContinuedTest,
    { save, force }: FileFlags,
  ) {
    this.#recording = save ? new OutputFile(save, force) : undefined;
  }

  /** Never throws. */
  async write(recording: Recording): Promise<void> {
    if (!this.#hasSteps(recording)) return;
    await this.#recording?.write(serializeRecording(recording));
    try {
      await this.test.write(await this.test.draft(recording, { unformatted: true }));
    } catch (error) {
      if (this.#problem !== causeOf(error)) console.error(causeOf(error));
      this.#problem = causeOf(error);
    }
  }

  async retry(): Promise<void> {
    await this.#recording?.retry();
  }

  /** Throws if a file could not be written, but only once the steps are safe elsewhere. */
  async finish(recording: Recording): Promise<void> {
    if (!this.#hasSteps(recording)) return console.error("No steps were recorded.");
    await this.#recording?.write(serializeRecording(recording));
    const isSaved = await this.#recording?.finish();
    try {
      const draft = await this.test.draft(recording);
      await this.test.write(draft);
      printWarnings(recording, draft.exported);
      console.error(`Wrote ${relative(".", draft.path)}:${draft.test.first}.`);
    } catch (error) {
      const { code } = exportRecording(recording, this.test.options);
      const copy = await saveCopy(this.test.path, code);
      if (!copy) process.stdout.write(code);
      throw new UsageError(
        `${causeOf(error)} The new steps are ${copy ? `in ${copy}` : "on stdout."}`,
      );
    }
    if (isSaved === false) throw new UsageError(`Cannot write ${this.#recording?.path}.`);
  }

  /** The initial visit to the test's last page does not count, unless it has assertions. */
  #hasSteps({ steps }: Recording): boolean {
    return steps.length > 1 || Boolean(steps[0]?.checks?.length);
  }
}
