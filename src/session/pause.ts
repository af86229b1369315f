/** The extension runs the steps too, so this cannot use `node:timers/promises`. */
export function pause(ms = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
