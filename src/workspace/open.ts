import { existsSync, lstatSync, realpathSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type ExportOptions, exportRecording, targets } from "../export/index.ts";
import { ExUnit } from "../mix/ex-unit.ts";
import { MixProject } from "../mix/project.ts";
import { installedTarget, NodeTests } from "../npm/node-tests.ts";
import { defaultsFor } from "../project/libraries.ts";
import { optionsFor } from "../project/options.ts";
import type { ProjectInfo, RunResult, SavePlan } from "../project/results.ts";
import type { Recording } from "../recording/format.ts";
import { checksum, diffOf } from "../system/changes.ts";
import { UsageError } from "../system/errors.ts";
import { CANCELLED, type Framework } from "../system/framework.ts";
import { folderWith, isInside, pathFrom } from "../system/paths.ts";
import type { ContinuedTest } from "./continue/continued-test.ts";
import { ContinuationManager } from "./continue/manager.ts";
import { describeInstallation, install } from "./init.ts";
import type { Project, RunControls, SaveOptions } from "./project.ts";
import { runRecording } from "./run.ts";
import { SavedTests } from "./saved-tests.ts";
import { type TestDraft, TestFile } from "./test-file.ts";

/** Finds the Mix project around the folder, or else the npm package. It starts no program. */
export function openProject(folder: string, { readsOnce = false } = {}): LocalProject | undefined {
  const real = realpathSync(folder);
  const [mix, npm] = [MixProject.find(real), folderWith("package.json", real)];
  if (mix) mix.readsOnce = readsOnce;
  const root = mix?.root ?? npm;
  return root ? new LocalProject(root, mix, npm?.startsWith(root) ? npm : root) : undefined;
}

/** A test file that belongs to no project. A test can be added to it, but not run. */
export function looseTestFile(path: string, { recordingId, ...options }: SaveOptions): TestFile {
  const [root, { target = "phoenix-test" }] = [process.cwd(), options];
  const framework = frameworkFor(target, { root, read: async () => ({}) }, root);
  return new TestFile(path, framework, new SavedTests(framework.name, recordingId), options);
}

/** A `Project`, plus methods for the command line, which may name any file. */
export class LocalProject implements Project {
  name: string;
  isMix: boolean;
  continuations = new ContinuationManager(this);
  #writing: Promise<unknown> = Promise.resolve();
  #planned?: { plan: SavePlan & { id: string }; file: TestFile | ContinuedTest; draft: TestDraft };

  constructor(
    readonly root: string,
    private mix: MixProject | undefined,
    private npmRoot: string,
  ) {
    this.name = basename(root);
    this.isMix = mix !== undefined;
  }

  async info(signal?: AbortSignal): Promise<ProjectInfo> {
    if (!this.mix) return { defaults: { target: installedTarget(this.npmRoot) } };
    const { facts, declared, failure } = await this.mix.read(signal);
    const known = facts ?? declared;
    return { facts, problem: failure?.message, defaults: known ? defaultsFor(known) : {} };
  }

  /** The user's options, with the project's defaults for the rest. */
  async exportOptions(chosen: ExportOptions): Promise<ExportOptions> {
    if (chosen.target && languageOf(chosen.target) !== "elixir") return chosen;
    return { ...optionsFor(await this.info(), chosen), target: await this.#target(chosen.target) };
  }

  async planInit(target?: string) {
    const framework = await this.#framework(target);
    return describeInstallation(this.root, framework.target, await framework.installation());
  }

  async init(planId: string, target?: string) {
    const framework = await this.#framework(target);
    const installation = await framework.installation();
    if (describeInstallation(this.root, framework.target, installation).id !== planId) {
      throw new UsageError("The project has changed meanwhile, so nothing was written. Try again.");
    }
    await install(this.root, installation);
  }

  async testFolder(target?: string) {
    return (await this.#framework(target)).testFolder();
  }

  async testFiles(target?: string) {
    const files = await (await this.#framework(target)).testFiles();
    return files.map((path) => pathFrom(this.root, path));
  }

  async planSave(recording: Recording, options: SaveOptions): Promise<SavePlan> {
    if (recording.steps.length === 0) throw new UsageError("The recording has no steps to save.");
    const file = await this.#chosenFile(recording, options);
    const path = pathFrom(this.root, file.path);
    try {
      await this.#checkInsideProject(file);
      const draft = await file.draft(recording);
      const { kind, test, before, after } = draft;
      const id = checksum(JSON.stringify([options.recordingId, path, before, after]));
      const plan = { kind, id, path, diff: diffOf(path, draft), test: test.name, line: test.first };
      this.#planned = { plan, file, draft };
      return plan;
    } catch (error) {
      return refusal(path, error);
    }
  }

  async save(recording: Recording, options: SaveOptions, planId: string): Promise<SavePlan> {
    // Planning runs Elixir, which takes seconds, so reuse the last plan.
    const plan =
      this.#planned?.plan.id === planId
        ? this.#planned.plan
        : await this.planSave(recording, options);
    const planned = this.#planned;
    if (plan.kind === "refused") return plan;
    try {
      if (planned?.plan.id !== planId) {
        throw new UsageError(
          "The file changed after the preview, so nothing was written. Save again.",
        );
      }
      this.#planned = undefined;
      await this.#checkInsideProject(planned.file);
      const written = this.#writing.then(() => planned.file.write(planned.draft));
      this.#writing = written.catch(() => {});
      await written;
      return plan;
    } catch (error) {
      return refusal(plan.path, error);
    }
  }

  async run(recording: Recording, options: SaveOptions, controls: RunControls = {}) {
    controls.onProgress?.({ phase: "compiling" });
    const notRun = (failure: RunResult["failure"]): RunResult => ({
      failure,
      steps: recording.steps.map(() => "not-reached"),
    });
    await this.info(controls.signal);
    if (controls.signal?.aborted) return notRun(CANCELLED);
    try {
      const file = await this.#chosenFile(recording, options);
      await this.#checkInsideProject(file);
      // An open sandbox holds database locks, which would block the run.
      await this.continuations.close();
      return await runRecording(file, recording, controls);
    } catch (error) {
      if (error instanceof UsageError) return notRun({ kind: "other", message: error.message });
      throw error;
    }
  }

  async stopStandby() {
    await this.mix?.standby.stop();
  }

  /**
   * The file for the recording's test. In order: `path`, the chosen `file`, where it was saved
   * before, or a new file in the test folder. The project's defaults are not added to the options.
   */
  async testFile(recording: Recording, choices: SaveOptions, path?: string): Promise<TestFile> {
    const { recordingId, file, ...chosen } = choices;
    // Drop `suggestFor`: only the panel needs it, and a run compares the assertions of all steps.
    const options = { ...chosen, suggestFor: undefined };
    const framework = await this.#framework(options.target);
    if (file !== undefined && !(await this.testFiles(options.target)).includes(file)) {
      throw new UsageError(`${JSON.stringify(file)} is not one of the project's test files.`);
    }
    const saved = new SavedTests(this.root, framework.name, recordingId);
    const earlier = (await saved.all()).find((test) => existsSync(test.path));
    const place =
      path ??
      (file && resolve(this.root, file)) ??
      earlier?.path ??
      freePath(await framework.testFolder(), exportRecording(recording, options).fileName);
    return new TestFile(place, framework, saved, options);
  }

  async #chosenFile(recording: Recording, { recordingId, file, ...chosen }: SaveOptions) {
    return (
      this.continuations.testOf(recording) ??
      this.testFile(recording, { ...(await this.exportOptions(chosen)), recordingId, file })
    );
  }

  async #checkInsideProject({ path }: { path: string }): Promise<void> {
    if (await isInside(this.root, path)) return;
    throw new UsageError(`${pathFrom(this.root, path)} leads out of the project, by a link.`);
  }

  async #target(chosen?: string): Promise<string> {
    return (
      chosen ?? (await this.info()).defaults.target ?? (this.mix ? "phoenix-test" : "playwright")
    );
  }

  async #framework(target?: string): Promise<Framework> {
    return frameworkFor(await this.#target(target), this.mix, this.npmRoot);
  }
}

function frameworkFor(
  target: string,
  mix: Pick<MixProject, "root" | "read"> | undefined,
  npmRoot: string,
): Framework {
  const language = languageOf(target);
  if (language === "typescript") return new NodeTests(npmRoot, target);
  if (language !== "elixir")
    throw new UsageError(`The target ${target} has no test to save or run.`);
  if (mix) return new ExUnit(mix, target);
  throw new UsageError(`The target ${target} needs a Mix project, and ${npmRoot} is not one.`);
}

/** A path that does not exist yet. A number is added to the name if needed. */
function freePath(folder: string, fileName: string): string {
  const [, stem, suffix = ""] = /^(.*?)(_test\.exs|\..*)?$/.exec(basename(fileName)) ?? [];
  for (let number = 1; ; number++) {
    const mark = number > 1 ? `${suffix.startsWith("_") ? "_" : "-"}${number}` : "";
    const path = join(folder, stem + mark + suffix);
    if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  }
}

export function languageOf(target: string) {
  return targets.find(({ name }) => name === target)?.language;
}

function refusal(path: string, error: unknown): SavePlan {
  if (error instanceof UsageError) return { kind: "refused", path, reason: error.message };
  throw error;
}
