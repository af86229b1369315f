import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { RunProgress, RunResult } from "../../../src/project/results.ts";
import type { Recording } from "../../../src/recording/format.ts";
import { useHandler } from "../../shared/hooks/use-handler.ts";
import type { ProjectTest } from "./use-test.ts";

export type RunState =
  | { phase: "running"; progress?: RunProgress }
  | { phase: "cancelling" }
  | { phase: "done"; result: RunResult }
  | { phase: "stopped"; message: string };

export interface Run {
  state?: RunState;
  /** `file` is the test file that the user chose to save to, if any. */
  start(file?: string): Promise<void>;
  cancel(): void;
}

/** Runs the test in the project. Any change to the code stops the run, or clears its result. */
export function useRun(test: ProjectTest | undefined, onLearned: (next: Recording) => void): Run {
  const [known, setKnown] = useState<{ version?: string; state: RunState }>();
  const running = useRef<AbortController>(undefined);
  const started = useRef<ProjectTest>(undefined);
  const runsAgain = useRef(false);
  const version = useRef<string>(undefined);
  version.current = test?.version;
  const learn = useHandler(onLearned);
  const show = (state: RunState, of = version.current) => setKnown({ version: of, state });

  function stop(reason: string, again = false): void {
    if (!running.current) return;
    runsAgain.current = again;
    running.current.abort(reason);
    show({ phase: "cancelling" });
  }

  // A layout effect runs at once, so it cannot stop a run that was started on the new code.
  useLayoutEffect(() => {
    setKnown((old) => (old?.version === test?.version ? old : undefined));
    // Restart the run if only the project changed, since it may have begun before that change.
    const { recording, choices } = started.current ?? {};
    const isSame = recording === test?.recording && choices === test?.choices;
    const isWanted = runsAgain.current || !running.current?.signal.aborted;
    stop("The code changed, so the run was stopped.", isSame && isWanted);
  }, [test?.version]);
  useEffect(() => () => stop("The panel was closed."), []);

  async function start(file?: string): Promise<void> {
    if (!test || running.current) return;
    runsAgain.current = false;
    [running.current, started.current] = [new AbortController(), test];
    const { signal } = running.current;
    const onProgress = (progress: RunProgress) =>
      signal.aborted || show({ phase: "running", progress });
    show({ phase: "running" });
    try {
      const request = { ...test.request(), file };
      const result = await test.link.call("run", request, { signal, onProgress });
      if (signal.aborted) return show({ phase: "stopped", message: signal.reason });
      const learned = result.learned?.recording;
      if (learned) learn(learned);
      show({ phase: "done", result }, learned && test.versionOf(learned));
    } catch (error) {
      show({ phase: "stopped", message: signal.reason ?? (error as Error).message });
    } finally {
      running.current = undefined;
      if (runsAgain.current) void startAgain(file);
    }
  }
  const startAgain = useHandler(start);

  return {
    state: known?.version === test?.version ? known?.state : undefined,
    start,
    cancel: () => stop("Cancelled."),
  };
}
