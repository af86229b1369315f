import type { StepResult } from "../../src/export/index.ts";
import type { Recording, Step } from "../../src/recording/format.ts";
import type { Editor } from "./use-editor.ts";

/** The props that all parts of the step editor share. */
export interface StepProps {
  recording: Recording;
  index: number;
  step: Step;
  result?: StepResult;
  onEdit: Editor["apply"];
}
