/** The name of the frame that takes the picker's input. The recorder is loaded into it, too. */
export const SHIELD_NAME = "pipewright-shield";

// The picker and the recorder are separate bundles, but share a global that the page cannot see.
const shared = globalThis as { pipewrightPicking?: boolean };

export function setPicking(picking: boolean): void {
  shared.pipewrightPicking = picking;
}

/** Whether this frame's input belongs to the picker, and so is no step. */
export function isPicking(): boolean {
  return shared.pipewrightPicking === true || window.name === SHIELD_NAME;
}
