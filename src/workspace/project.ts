import type { ExportOptions } from "../export/index.ts";
import type {
  InitPlan,
  ProjectInfo,
  RunProgress,
  RunResult,
  SavePlan,
} from "../project/results.ts";
import type { Recording } from "../recording/format.ts";
import type { ContinuationManager } from "./continue/manager.ts";

export interface SaveOptions extends Omit<ExportOptions, "project"> {
  /** A stable key for the recording. A later save uses it to find the saved test. */
  recordingId: string;
  /** One of `testFiles()`, to add the test to. The default is where it was saved, or a new file. */
  file?: string;
}

export interface RunControls {
  signal?: AbortSignal;
  /** Starts a standby process, so that the next run is quicker. `stopStandby` ends it. */
  keepStandby?: boolean;
  onProgress?(progress: RunProgress): void;
}

/**
 * The user's project. Its methods take recordings and options, never code or an arbitrary path, and
 * fill in missing options. They reject with a message for the user.
 */
export interface Project {
  root: string;
  /** The name of its folder. */
  name: string;
  continuations: ContinuationManager;
  /** Quick, unless the project has changed and must be compiled. */
  info(signal?: AbortSignal): Promise<ProjectInfo>;
  planInit(target?: string): Promise<InitPlan>;
  /** Rejects if the current plan's id is no longer `planId`. */
  init(planId: string, target?: string): Promise<void>;
  /** The files that a test for this target can be added to. */
  testFiles(target?: string): Promise<string[]>;
  planSave(recording: Recording, options: SaveOptions): Promise<SavePlan>;
  /** Returns the applied plan, or a refusal if the current plan's id is no longer `planId`. */
  save(recording: Recording, options: SaveOptions, planId: string): Promise<SavePlan>;
  /** Runs the test as a save would leave it, whether it is saved or not. It changes no file. */
  run(recording: Recording, options: SaveOptions, controls?: RunControls): Promise<RunResult>;
  stopStandby(): Promise<void>;
}
