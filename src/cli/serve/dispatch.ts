import * as v from "valibot";
import type { WebSocket } from "ws";
import type { Calls, Reply } from "../../link/protocol.ts";
import type { RunProgress } from "../../project/results.ts";

interface CallContext {
  /** Aborted when the panel cancels the call, or goes away. */
  signal: AbortSignal;
  onProgress(progress: RunProgress): void;
}

/** Each handler validates its own payload. */
export type Handlers = {
  [Name in keyof Calls]: (
    payload: unknown,
    context: CallContext,
  ) => Promise<ReturnType<Calls[Name]>>;
};

interface RunningCall {
  id: number;
  controller: AbortController;
  done: Promise<unknown>;
}

const NOT_A_REQUEST = 1007;
const request = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ id: v.number(), name: v.string(), payload: v.optional(v.unknown()) }),
);

/** Answers a socket's calls. Resolves once it has closed and all of its calls have ended. */
export async function dispatch(socket: WebSocket, handlers: Handlers): Promise<void> {
  const running = new Set<RunningCall>();
  const reply = (message: Reply) => socket.send(JSON.stringify(message), () => {});

  async function answer(id: number, name: string, payload: unknown, signal: AbortSignal) {
    try {
      if (!Object.hasOwn(handlers, name)) throw new Error(`The link has no call "${name}".`);
      const onProgress = (progress: RunProgress) => reply({ id, progress });
      reply({ id, result: await handlers[name as keyof Calls](payload, { signal, onProgress }) });
    } catch (error) {
      reply({ id, error: (error as Error).message });
    }
  }

  socket.on("message", (data) => {
    const parsed = v.safeParse(request, String(data));
    if (!parsed.success) return socket.close(NOT_A_REQUEST);
    const { id, name, payload } = parsed.output;
    if (name === "cancel") return [...running].find((call) => call.id === id)?.controller.abort();
    const controller = new AbortController();
    const done = answer(id, name, payload, controller.signal).then(() => running.delete(call));
    const call: RunningCall = { id, controller, done };
    running.add(call);
  });

  await new Promise((resolve) => socket.once("close", resolve));
  for (const { controller } of running) controller.abort();
  await Promise.all([...running].map(({ done }) => done));
}
