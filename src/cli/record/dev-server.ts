import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../../system/errors.ts";
import { runProgram, tailOf } from "../../system/programs.ts";

const POLL_MS = 200;
/** The maximum timer delay, since an idle server may print nothing for any length of time. */
const FOREVER_MS = 2 ** 31 - 1;

/**
 * Runs `mix phx.server` unless something listens on the app's port. Resolves once something does, or
 * `signal` is aborted, with the function that stops what it started.
 */
export async function ensureDevServer(
  root: string,
  port: number,
  signal: AbortSignal,
): Promise<() => Promise<void>> {
  if (await isListening(port)) return async () => {};
  console.error(
    `Nothing listens on port ${port}, so Pipewright runs \`mix phx.server\` meanwhile.`,
  );
  const stopping = new AbortController();
  const server = runProgram("mix", ["phx.server"], {
    cwd: root,
    signal: stopping.signal,
    silenceMs: FOREVER_MS,
    // With `onLine` set, `runProgram` keeps only the end of the output.
    onLine: () => false,
  });
  while (!signal.aborted && !(await isListening(port))) {
    const ended = await Promise.race([server, sleep(POLL_MS)]);
    if (!ended) continue;
    console.error(tailOf(ended.output));
    throw new UsageError("`mix phx.server` ended before it listened. Its output is above.");
  }
  return async () => {
    stopping.abort();
    await server;
  };
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect({ port, host: "localhost", autoSelectFamily: true });
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
