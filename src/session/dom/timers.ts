// These run in the page's own world. They are sent as text, so they cannot use anything outside them.

type Watching = { pipewrightTimers?: () => Promise<void> };

/** Wraps `setTimeout` to track the page's new timers of up to a second. */
export function watchTimers(): void {
  const original = window.setTimeout;
  const timers: Promise<unknown>[] = [];
  Object.assign(window, {
    setTimeout(run: TimerHandler, ms = 0, ...args: unknown[]) {
      const id = original(run, ms, ...args);
      if (ms <= 1000) timers.push(new Promise((done) => original(done, ms)));
      return id;
    },
    async pipewrightTimers() {
      // A timer may set another. Limit the rounds, since polling would never end.
      for (let round = 0; round < 3; round++) await Promise.all(timers.splice(0));
      window.setTimeout = original;
      delete (window as Watching).pipewrightTimers;
    },
  });
}

/** Waits until those timers have run, and stops watching. */
export async function awaitTimers(): Promise<void> {
  await (window as Watching).pipewrightTimers?.();
}

export const TIMER_PHASES = { watch: watchTimers, await: awaitTimers };
export type TimerPhase = keyof typeof TIMER_PHASES;
