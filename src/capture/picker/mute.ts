import { shared } from "../shared.ts";

/** The name of the frame that takes the picker's input. The recorder is loaded into it, too. */
export const SHIELD_NAME = "pipewright-shield";

/** Whether this frame's input belongs to the picker, and so is no step. */
export function isPicking(): boolean {
  return shared.picking === true || (window !== top && window.name === SHIELD_NAME);
}
