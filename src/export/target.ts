import type { Recording } from "../recording/format.ts";

export interface ExportOptions {
  /** A name from `targets`. The default is the first. */
  target?: string;
  /** The Phoenix app's web module. The default is the one that its pages name, or MyAppWeb. */
  module?: string;
  /** The version of the target's library that the project has. The default is the newest. */
  libraryVersion?: string;
}

export interface StepResult {
  state: "proven" | "skipped" | "warning";
  reason?: string;
  /** The step's first and last line in the code, from 1. */
  lines?: [number, number];
}

export interface ExportResult {
  code: string;
  fileName: string;
  /** One for each step of the recording. */
  steps: StepResult[];
}

export interface ExportTarget {
  name: string;
  label: string;
  language: "elixir" | "typescript";
  write(recording: Recording, options: ExportOptions): ExportResult;
}
