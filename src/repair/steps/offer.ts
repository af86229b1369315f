// What the panel offers at a step that has failed in a run or a replay. See docs/fix.md.
import type { ExportResult } from "../../export/index.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import type { SeenPage } from "../../project/results.ts";
import type { Recording } from "../../recording/format.ts";

export interface FailedStep {
  recording: Recording;
  step: number;
  /** The page that the test saw, with secrets masked. Absent if the test got no page. */
  page?: SeenPage;
  /** A new key for the recording's pages. */
  key: string;
  facts?: ProjectFacts;
  exportOf(recording: Recording): Promise<ExportResult>;
}

export interface Proposal {
  /** Such as `"Save Product" → "Save"`. */
  cause: string;
  recording: Recording;
  /** The address of the element that it proposes, on the page that was seen. */
  node?: string;
}

/** Without proposals, the message says why. */
export interface Offer {
  message: string;
  proposals: Proposal[];
}
