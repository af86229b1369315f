import type { Recording, Step } from "../../recording/format.ts";

/**
 * The session has no verb for a hover or a double click. One who can make them has them planned
 * as clicks, which finds their elements and their assertions.
 */
export function withPlainClicks(recording: Recording): Recording {
  const steps = recording.steps.map((step): Step => {
    if (step.type === "hover") return { ...step, type: "click" };
    return step.type === "click" ? { ...step, double: undefined } : step;
  });
  return { ...recording, steps };
}
