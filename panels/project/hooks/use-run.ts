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
  /** `file` is where the test would be saved, if not in its own place. */
  start(file?: string): Promise<void>;
  cancel(): void;
}

/** Runs the test in the project. Any change to the code stops it, or takes its result away. */
export function useRun(test: ProjectTest | undefined, onLearned: (next: Recording) => void): Run {
  const [known, setKnown] = useState<{ version?: string; state: RunState }>();
  const running = useRef<AbortController>(undefined);
  const started = useRef<ProjectTest>(undefined);
  const version = useRef<string>(undefined);
  version.current = test?.version;
  const learn = useHandler(onLearned);
  const show = (state: RunState, of = version.current) => setKnown({ version: of, state });

  function stop(reason: string): void {
    if (!running.current) return;
    running.current.abort(reason);
    show({ phase: "cancelling" });
  }

  // At once, so that it cannot stop a run that was started on the new code.
  useLayoutEffect(() => {
    // After an edit to the app, the panel may hear of its new facts later than the run does.
    const { recording, choices } = started.current ?? {};
    if (running.current && recording === test?.recording && choices === test?.choices)
      return setKnown((old) => old && { ...old, version: test?.version });
    setKnown((old) => (old?.version === test?.version ? old : undefined));
    stop("The code changed, so the run was stopped.");
  }, [test?.version]);
  useEffect(() => () => running.current?.abort(), []);

  async function start(file?: string): Promise<void> {
    if (!test || running.current) return;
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
    }
  }

  return {
    state: known?.version === test?.version ? known?.state : undefined,
    start,
    cancel: () => stop("Cancelled."),
  };
}
