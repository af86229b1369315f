// Pauses a test after its last statement, and serves the app on its data. See scripts/sandbox.exs.
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Continuation } from "../../project/continuation.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import { UsageError } from "../../system/errors.ts";
import type { TestRun } from "../../system/framework.ts";
import type { Span } from "../../system/lines.ts";
import { SCRIPTS } from "../scripts.ts";
import { explain, runProbed } from "./index.ts";

/** Lines count from the test's first, which is 0. A span ends where the next statement begins. */
export interface TestEnding extends Omit<Continuation, "file" | "test" | "target"> {
  /** Where to insert context keys in the test's head, and the text to put before and after them. */
  head: { line: number; column: number; open: string; close: string };
  /** The statement that returns the session, if no variable holds it. `open` means pipeable. */
  statement?: Span & { open: boolean };
  /** A statement rewritten as two, so that the logged-in conn gets a variable. */
  split?: Span & { lines: string[] };
  /** None of the test's variables holds a conn with the login of its last request. */
  loginLost?: boolean;
}

export interface Sandbox {
  ending: TestEnding;
  /**
   * Resolves when the sandbox ends: with undefined after `close`, and otherwise with the reason.
   */
  closed: Promise<string | undefined>;
  /** Puts the data, the mail and each browser's login back to how the test left them. */
  reset(): Promise<void>;
  close(): Promise<void>;
}

export interface SandboxRequest extends Omit<TestRun, "onRunning"> {
  facts: Pick<ProjectFacts, "endpoint" | "schemas">;
}

/** How long the test's `on_exit` callbacks may take. Killing the VM also rolls the data back. */
const STOP_MS = 5000;

/** Rejects if the test does not get to its end. */
export async function openSandbox(cwd: string, request: SandboxRequest): Promise<Sandbox> {
  const { endpoint = "", schemas } = request.facts;
  const tables = schemas.flatMap(({ module, source }) => (source ? module : []));
  const key = randomUUID();
  const killing = new AbortController();
  const kill = () => killing.abort();
  let isClosing = false;
  let onEnding: (ending: TestEnding) => void = () => {};
  const reached = new Promise<TestEnding>((resolve) => {
    onEnding = resolve;
  });

  if (request.signal?.aborted) kill();
  request.signal?.addEventListener("abort", kill);
  const closed = runProbed<{ ending?: TestEnding; refused?: string }, string | undefined>(
    cwd,
    request,
    {
      signal: killing.signal,
      loader: "Pipewright.Sandbox.load(__DIR__)\n",
      inputs: { endpoint, schemas: tables.join(" "), key },
      args: (folder) => ["run", "--no-start", join(SCRIPTS, "sandbox.exs"), folder],
      onReport: ({ ending }) => ending && onEnding(ending),
      async finish(result, reports) {
        if (isClosing || reports.refused) return reports.refused;
        if (reports.ending) return "The test's process has ended, and its data is gone.";
        const { kind, message } = explain(result, reports);
        return kind === "test" ? `The test fails before its end:\n${message}` : message;
      },
    },
  );
  const ending = await Promise.race([reached, closed]);
  request.signal?.removeEventListener("abort", kill);
  if (typeof ending !== "object") throw new UsageError(ending);

  const send = (command: string) => fetch(`${ending.origin}/${key}/${command}`, { method: "POST" });
  return {
    ending,
    closed,
    async reset() {
      if ((await send("reset").catch(() => undefined))?.ok) return;
      throw new UsageError("The test's data is no longer open.");
    },
    async close() {
      isClosing = true;
      const timer = setTimeout(kill, STOP_MS);
      // A stopping server may close without answering. On any other error, kill the VM.
      send("stop").catch((error) => error.cause?.code === "UND_ERR_SOCKET" || kill());
      await closed;
      clearTimeout(timer);
    },
  };
}
