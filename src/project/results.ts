// What setting up, saving and running give back. All of it is plain data, for the panel to show.
import type { Recording } from "../recording/format.ts";
import type { Continuation } from "./continuation.ts";
import type { ProjectFacts } from "./facts.ts";
import type { ProjectDefaults } from "./libraries.ts";

export interface ProjectInfo {
  /** Absent outside a Mix project, and where there is a `problem`. */
  facts?: ProjectFacts;
  /** One line on why the facts could not be read. */
  problem?: string;
  /** The export options to use unless the user overrides them. */
  defaults: ProjectDefaults;
  /** The test that was last run to its end, for a recording to add to. */
  continues?: Continuation;
}

export interface FileChange {
  /** From the project's root, with forward slashes. */
  path: string;
  /** A unified diff. */
  diff: string;
}

/** What a project lacks for a target. It is set up if all three lists are empty. */
export interface InitPlan {
  /** Identifies this plan, so that only what the user saw is applied. */
  id: string;
  target: string;
  changes: FileChange[];
  /** What runs after the changes, such as "mix deps.get". */
  commands: string[];
  /** What the user must do by hand, because it cannot be automated safely. */
  manual: string[];
}

export type SavePlan =
  | (FileChange & {
      /** A new file, a test added to a file, this recording's test replaced, or nothing to do. */
      kind: "new" | "append" | "update" | "unchanged";
      /** Identifies this plan, so that only what the user saw is applied. */
      id: string;
      /** The test's name, and its first line once it is saved. */
      test: string;
      line: number;
    })
  /** The save is refused, as for a test that was edited by hand. `reason` says what to do. */
  | { kind: "refused"; path: string; reason: string };

export interface RunProgress {
  phase: "compiling" | "running" | "learning";
  /** The index of the step that is running, or that is planned again. */
  step?: number;
}

/** A step that has no code is "skipped". */
export type StepOutcome = "passed" | "failed" | "not-reached" | "skipped";

export interface RunFailure {
  /** "test" means that the test itself failed. Except for "test" and "hung", it did not run. */
  kind: "test" | "compile" | "database" | "dependency" | "hung" | "cancelled" | "other";
  /** The library's message for "test". Otherwise a plain one that says what to do. */
  message: string;
  /** The index of the step. Absent if the test failed outside its steps, as in its set-up. */
  step?: number;
  /** The page that the test saw there. */
  page?: SeenPage;
  /** What the runner printed, where that tells more than `message`. */
  output?: string;
}

export interface SeenPage {
  /** A whole document, or a LiveView's container. */
  kind: "page" | "view";
  html: string;
}

export interface RunResult {
  /** Absent if the test passed. */
  failure?: RunFailure;
  /** One for each step of the recording. */
  steps: StepOutcome[];
  /**
   * The test passed only after these steps were planned again on the pages that it saw. Keep this
   * recording in place of the old one, and save it. With `setup`, its set-up was completed, which is
   * worth keeping even if the test still fails.
   */
  learned?: { recording: Recording; steps: number[]; setup?: boolean };
}
