/** Runs the steps of one scope in the order in which they were written. */
export class Queue<T> {
  #last: Promise<unknown> = Promise.resolve();
  /** The last steps of chains that nobody has awaited. */
  readonly #unawaited = new Set<Promise<T>>();
  /** Whether `drain` will be called. If not, an unawaited failure is an unhandled rejection. */
  readonly #willDrain: boolean;

  constructor(willDrain: boolean) {
    this.#willDrain = willDrain;
  }

  /** Runs `task` after all earlier ones. It is skipped if `previous`, in its own chain, failed. */
  add(task: () => Promise<T>, previous?: Promise<T>): Promise<T> {
    if (previous) this.markAwaited(previous);
    const ready = Promise.allSettled([this.#last, previous]).then(() => previous);
    const running = ready.then(task);
    this.#last = running.catch(() => {});
    // `running` now counts as handled, so a new promise is needed to report an unawaited failure.
    const outcome = this.#willDrain ? running : running.then();
    if (this.#willDrain) this.#unawaited.add(outcome);
    return outcome;
  }

  markAwaited(outcome: Promise<T>): void {
    this.#unawaited.delete(outcome);
  }

  /** Waits for every task, and throws if an unawaited one failed. */
  async drain(): Promise<void> {
    await this.#last;
    await Promise.all(this.#unawaited);
  }
}
