// Exporting for the project that the command runs in.
import { basename, join, relative } from "node:path";
import { type ExportOptions, type ExportResult, exportRecording } from "../export/index.ts";
import { namedAfter } from "../mix/edit/module-name.ts";
import { needsOf } from "../project/needs.ts";
import { describeStep, printable } from "../recording/describe.ts";
import type { Recording } from "../recording/format.ts";
import { UsageError } from "../system/errors.ts";
import { type LocalProject, languageOf, openProject } from "../workspace/open.ts";

export interface ExportChoices {
  target?: string;
  module?: string;
  assertions?: ExportOptions["assertions"];
}

/** If reading the project takes longer than this, assume that it is compiling. */
const SLOW_MS = 5000;

export function checkChoices({ target, assertions }: ExportChoices): void {
  if (assertions && target && target !== "conn-test") {
    throw new UsageError(`--assertions is for the target conn-test, not for ${target}.`);
  }
}

/** The export options that the flags stand for. `--assertions` implies the target conn-test. */
export function toOptions({ target, module, assertions }: ExportChoices) {
  return { target: target ?? (assertions && "conn-test"), module, assertions };
}

/** The project around the current folder, for a command that cannot work without one. */
export function requireProject(command: string): LocalProject {
  const project = openProject(process.cwd());
  if (project) return project;
  throw new UsageError(
    `There is no project here. Run ${command} in a folder with a mix.exs or a package.json.`,
  );
}

/** Turns "create_product_test.exs" into "create product". */
export function titleFromFile(path: string): string {
  return basename(path)
    .replace(/([_.](test|spec))?\.\w+$/, "")
    .replace(/[_-]+/g, " ");
}

/** Prints a "Compiling" notice if `reading` is slow. */
export async function whileCompiling<T>(reading: Promise<T>): Promise<T> {
  const notice = setTimeout(() => console.error("Compiling the project for its tests…"), SLOW_MS);
  return reading.finally(() => clearTimeout(notice));
}

export function printWarnings(recording: Recording, { steps }: ExportResult): void {
  for (const [index, step] of recording.steps.entries()) {
    const { state, reason = "" } = steps[index] ?? {};
    if (state !== "warning") continue;
    console.error(`Warning: step ${index + 1}, ${describeStep(step)}: ${printable(reason)}`);
  }
}

export class ProjectExporter {
  private constructor(
    readonly options: ExportOptions,
    readonly project?: LocalProject,
  ) {}

  /**
   * Uses the flags, and the project's defaults for the rest. An npm package counts as a project
   * only with `inPackage`, which --append and --run set.
   */
  static async inCurrentFolder(
    choices: ExportChoices,
    { inPackage = false } = {},
  ): Promise<ProjectExporter> {
    checkChoices(choices);
    const chosen = toOptions(choices);
    const { target } = chosen;
    const project = openProject(process.cwd(), { readsOnce: true });
    if (!project || !(project.isMix || inPackage)) return new ProjectExporter(chosen);
    if (target && languageOf(target) !== "elixir") {
      return new ProjectExporter(chosen, project);
    }

    const { problem } = await whileCompiling(project.info());
    if (problem) console.error(`Exporting without the project's facts. ${printable(problem)}`);
    return new ProjectExporter(await project.exportOptions(chosen), project);
  }

  export(recording: Recording, out = ""): ExportResult {
    const exported = exportRecording(recording, { ...this.options, suggestFor: [] });
    return { ...exported, code: namedAfter(out, exported.code) };
  }

  /** Prints the warnings, and what to do next, on stderr. */
  async report(recording: Recording, exported: ExportResult, { isPrinted = false }) {
    const { fileName, offer } = exported;
    printWarnings(recording, exported);
    if (offer)
      console.error(`${offer.reason} To test it in a browser, add --target ${offer.target}`);
    if (!this.project?.isMix || !fileName.endsWith(".exs")) return;

    const { target = "phoenix-test", project: facts } = this.options;
    const { dependencies = [], config = [] } = facts?.endpoint ? needsOf(facts, target) : {};
    if (dependencies.length + config.length > 0) {
      console.error(
        `The project is not set up for this test. Run \`pipewright init --target ${target}\`.`,
      );
    }
    if (!isPrinted) return;
    const file = join(await this.project.testFolder(target), fileName);
    console.error(`To keep this test in your project, add --out ${relative(".", file)}`);
  }
}
