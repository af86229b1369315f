// What the panel and the command say to each other, as JSON over a websocket.
import type { ExportOptions } from "../export/index.ts";
import type { ProjectInfo, RunProgress, RunResult, SavePlan } from "../project/results.ts";

/** The command's first message. The panel sends nothing until it has checked `proof`. */
export interface Greeting {
  proof: string;
  project: { name: string; root: string };
}

/** The export options that the panel may choose. The project fills in the rest. */
export type TestOptions = Pick<
  ExportOptions,
  "target" | "module" | "testCase" | "async" | "assertions" | "testIdAttribute"
>;

export interface TestRequest {
  /** The text of a recording file. */
  recording: string;
  recordingId: string;
  options: TestOptions;
  /** One of `testFiles`. */
  file?: string;
}

export interface ProjectStatus extends ProjectInfo {
  /** The command that sets the project up for the target, if it is not yet. */
  initCommand?: string;
}

/** All that the link does. */
export interface Calls {
  status(request: { target?: string }): ProjectStatus;
  /** The files that a test for the target can be added to. */
  testFiles(request: { target?: string }): string[];
  planSave(request: TestRequest): SavePlan;
  save(request: TestRequest & { planId: string }): SavePlan;
  run(request: TestRequest): RunResult;
}

/** "cancel" has the id of the call that it stops. */
export interface Request {
  id: number;
  name: keyof Calls | "cancel";
  payload?: unknown;
}

/** A call gets any number with `progress`, then one with `result` or `error`. */
export interface Reply {
  id: number;
  progress?: RunProgress;
  result?: unknown;
  error?: string;
}
