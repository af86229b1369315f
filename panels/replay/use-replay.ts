import { useEffect, useRef, useState } from "preact/hooks";
import { hasUnproven, proven } from "../../src/extension/replay/proof.ts";
import { Run } from "../../src/extension/replay/run.ts";
import { readSettings } from "../../src/extension/settings.ts";
import type { Witness } from "../../src/recording/editing/apply-replay.ts";
import type { Editor } from "../editor/use-editor.ts";
import { exportOptions } from "../shared/export-options.ts";
import type { Tab } from "../shared/hooks/use-tab.ts";

export interface State {
  run: Run;
  phase: "asking" | "running" | "waiting" | "ended";
  /** It runs until this many steps are done. */
  goal: number;
  /** The editor's revision that the run's steps are of. */
  revision: number;
  /** Evidence that the recording has not taken in. */
  witness?: Witness;
  /** What became of the evidence, if a step needed it. */
  proof?: "renewed" | "partial" | "disturbed";
}

export interface Replay {
  state?: State;
  /** Goes on from where it waits if it can, or else starts again. */
  runTo(count: number): void;
  giveSecrets(values: Map<string, string>): void;
  /** The step under way ends first. */
  stop(): void;
  dismiss(): void;
  /** Ends it, and readies the recording for new steps after the first `count`. */
  handOver(count: number): Promise<void>;
}

export function useReplay(
  tabId: number,
  tab: Tab,
  editor: Editor,
  onProblem: (message?: string) => void,
): Replay {
  const current = useRef<State>(undefined);
  const playing = useRef(Promise.resolve());
  const latest = useRef(editor);
  latest.current = editor;
  const [, render] = useState({});
  function update(state: State, change: Partial<State>): void {
    Object.assign(state, change);
    render({});
  }

  function dismiss(): void {
    current.current?.run.end().catch(() => {});
    current.current = undefined;
    render({});
  }

  // Results belong to the steps as they were when they ran.
  const isRecording = tab.status === "recording";
  useEffect(() => void (isRecording && dismiss()), [isRecording]);
  useEffect(dismiss, [tab.recordingId]);
  useEffect(() => {
    if (current.current && current.current.revision !== editor.revision) dismiss();
  }, [editor.revision]);

  function inOrder(work: () => Promise<void>): Promise<void> {
    playing.current = playing.current.then(work).catch((error: Error) => {
      if (current.current) onProblem(error.message);
      dismiss();
    });
    return playing.current;
  }

  async function start(goal: number): Promise<void> {
    onProblem(undefined);
    await current.current?.run.end();
    await latest.current.saved();
    const { recording, revision } = latest.current;
    if (!recording) return;
    const run = new Run(tabId, recording, exportOptions(await readSettings()).testIdAttribute);
    const state: State = { run, goal, revision, phase: "asking" };
    current.current = state;
    if (run.player.secrets.size > 0) update(state, {});
    else await play(state);
  }

  async function play(state: State): Promise<void> {
    const { run } = state;
    update(state, { phase: "running" });
    if (!run.hasBegun) await run.begin();
    while (current.current === state && !run.failed && run.outcomes.length < state.goal) {
      await run.playNext();
      update(state, {});
    }
    await run.rest();
    if (current.current !== state) return run.end();
    const isOver = run.failed || run.passed === run.recording.steps.length;
    if (isOver) await finish(state);
    else update(state, { phase: "waiting" });
  }

  async function finish(state: State): Promise<void> {
    if (state.phase === "ended") return;
    const { run } = state;
    const witness = run.hasBegun ? await run.witness().catch(() => undefined) : undefined;
    await run.end();
    state.witness = witness;
    if (hasUnproven(run.recording, run.passed)) {
      const proof = witness && proven(run.recording, witness);
      state.proof = !proof ? "disturbed" : proof.fits ? "renewed" : "partial";
      if (proof?.fits) await takeIn(state);
    }
    update(state, { phase: "ended" });
  }

  async function takeIn(state: State): Promise<void> {
    const { run, witness, revision } = state;
    const { recording, apply, saved } = latest.current;
    if (!witness || !recording || revision !== latest.current.revision) return;
    Object.assign(state, { witness: undefined, revision: revision + 1 });
    const { steps, pages } = proven(run.recording, witness).edited;
    apply({ ...recording, steps, pages });
    await saved();
  }

  function stop(): Promise<void> {
    const state = current.current;
    if (!state) return playing.current;
    state.goal = 0;
    return inOrder(() => finish(state));
  }

  const state = current.current;
  return {
    state,
    dismiss,
    stop: () => void stop(),
    runTo(goal) {
      if (state?.phase === "running") return;
      const goesOn = state?.phase === "waiting" && goal > state.run.passed;
      if (goesOn) update(state, { goal, phase: "running" });
      void inOrder(() => (goesOn ? play(state) : start(goal)));
    },
    giveSecrets(values) {
      if (!state) return;
      for (const [placeholder, value] of values) state.run.player.values.set(placeholder, value);
      update(state, { phase: "running" });
      void inOrder(() => play(state));
    },
    async handOver(count) {
      await stop();
      // The new steps will carry this run's record ids, so those before them must too.
      if (state && state.run.passed > 0 && state.run.made === count) await takeIn(state);
      dismiss();
    },
  };
}
