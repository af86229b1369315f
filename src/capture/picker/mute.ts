import { shared } from "../shared.ts";

/**
 * The name of the invisible frame that catches input for the picker. The recorder runs in it too.
 */
export const SHIELD_NAME = "pipewright-shield";

/** Whether this frame's input is meant for the picker, and so must not be recorded. */
export function isPicking(): boolean {
  return shared.picking === true || (window !== top && window.name === SHIELD_NAME);
}
