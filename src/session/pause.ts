/** Node's own is of no use to the extension, which runs the steps too. */
export function pause(ms = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
