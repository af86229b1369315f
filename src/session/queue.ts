/** Keeps the steps of one scope in the order in which they were written. */
export class Queue<T> {
  #last: Promise<unknown> = Promise.resolve();
  /** The ends of chains whose outcome nobody has asked for. */
  readonly #loose = new Set<Promise<T>>();
  /** Whether someone will call `drain`. If not, a loose failure is an unhandled rejection. */
  readonly #drained: boolean;

  constructor(drained: boolean) {
    this.#drained = drained;
  }

  /** Runs `task` after all earlier ones. It is skipped if `previous`, in its own chain, failed. */
  add(task: () => Promise<T>, previous?: Promise<T>): Promise<T> {
    if (previous) this.claim(previous);
    const ready = Promise.allSettled([this.#last, previous]).then(() => previous);
    const running = ready.then(task);
    this.#last = running.catch(() => {});
    // `running` now counts as handled, so a promise of its own reports a failure that nobody awaits.
    const outcome = this.#drained ? running : running.then();
    if (this.#drained) this.#loose.add(outcome);
    return outcome;
  }

  claim(outcome: Promise<T>): void {
    this.#loose.delete(outcome);
  }

  /** Waits for every task, and fails if one failed unnoticed. */
  async drain(): Promise<void> {
    await this.#last;
    await Promise.all(this.#loose);
  }
}
