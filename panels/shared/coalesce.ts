/**
 * Wraps `work` so that it never runs twice at once. All the calls that arrive during a run share
 * one more run. `work` must not reject.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let running = Promise.resolve();
  let waiting: Promise<void> | undefined;
  return () => {
    waiting ??= running.then(() => {
      waiting = undefined;
      return work();
    });
    running = waiting;
    return waiting;
  };
}
