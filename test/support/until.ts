import { setTimeout as sleep } from "node:timers/promises";

const TIMEOUT_MS = 30_000;
const INTERVAL_MS = 40;

/** Calls `probe` until it gives a truthy value. An error means "not yet", as while a page loads. */
export async function until<T>(what: string, probe: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + TIMEOUT_MS;
  let cause: unknown;
  while (Date.now() < deadline) {
    try {
      const value = await probe();
      if (value) return value;
      cause = undefined;
    } catch (error) {
      cause = error;
    }
    await sleep(INTERVAL_MS);
  }
  throw new Error(`Timed out waiting for ${what}`, { cause });
}
