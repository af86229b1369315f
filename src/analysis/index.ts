import type { Element } from "../html/tree.ts";
import type { ProjectFacts } from "../project/facts.ts";
import type { Recording } from "../recording/format.ts";
import { type StartingUser, startingUser } from "./accounts.ts";
import { ExistingRecords } from "./existing/index.ts";
import { StableText } from "./outcomes/stable-text.ts";
import { timerTextsIn } from "./outcomes/timers.ts";
import type { PageOptions, TestPage } from "./pages/test-page.ts";
import { CreatedRecords } from "./records/records.ts";
import { type Secret, secretsOf } from "./secrets.ts";
import { type AnalyzedStep, analyzeSteps, originOf } from "./steps.ts";
import { type RecordedFile, uploadsIn } from "./uploads.ts";

/** The analysis of a recording, shared by all targets. */
export interface Analysis {
  /** The app under test. */
  origin: string;
  steps: AnalyzedStep[];
  records: CreatedRecords;
  existing: ExistingRecords;
  stableText: StableText;
  /** Whether the text of this element changes on a timer. */
  changesOnTimer(element: Element, page: TestPage): boolean;
  /** The file that a step sends under a param. */
  fileSent(step: AnalyzedStep, param: string, fileName: string): RecordedFile | undefined;
  /** Present if the recording starts logged in. */
  user?: StartingUser;
  /** By placeholder. */
  secrets: Map<string, Secret>;
}

/** Pass `project` if the test creates its own records. */
export function analyze(
  recording: Recording,
  options?: PageOptions,
  project?: ProjectFacts,
): Analysis {
  const steps = analyzeSteps(recording, options);
  const records = new CreatedRecords(steps);
  const user = startingUser(recording, steps);
  return {
    origin: originOf(recording),
    steps,
    records,
    existing: new ExistingRecords(steps, records, project, recording.setup),
    stableText: new StableText(steps, records, user?.email),
    changesOnTimer: timerTextsIn(steps),
    fileSent: uploadsIn(steps),
    user,
    secrets: secretsOf(steps),
  };
}
