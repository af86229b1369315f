// The messages between the panel and the CLI, sent as JSON over a websocket.
import type { ExportOptions } from "../export/index.ts";
import type { ProjectInfo, RunProgress, RunResult, SavePlan } from "../project/results.ts";

/** The CLI's first message. The panel sends nothing until it has checked `proof`. */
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
  /** Whether the data of the test that it `continues` is being served. */
  isDataOpen?: boolean;
}

/** The calls that the panel can make. */
export interface Calls {
  status(request: { target?: string }): ProjectStatus;
  /** The files that a test for the target can be added to. */
  testFiles(request: { target?: string }): string[];
  planSave(request: TestRequest): SavePlan;
  save(request: TestRequest & { planId: string }): SavePlan;
  run(request: TestRequest): RunResult;
  /** The tests and set-ups in one of `testFiles` that a recording can start from. */
  startingPoints(request: { file: string }): { line: number; label: string }[];
  /** Runs a starting point, and serves the app on its data. `url` is the page that it ended on. */
  continueTest(request: { file: string; line: number }): { url: string; notes: string[] };
  /** Puts that data back to how the test left it. */
  resetData(request: null): null;
  closeData(request: null): null;
}

/** "cancel" has the id of the call that it stops. */
export interface Request {
  id: number;
  name: keyof Calls | "cancel";
  payload?: unknown;
}

/** A call gets any number of replies with `progress`, then one with `result` or `error`. */
export interface Reply {
  id: number;
  progress?: RunProgress;
  result?: unknown;
  error?: string;
}
