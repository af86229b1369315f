import { useEffect, useRef, useState } from "preact/hooks";
import { applyReplay, hasUnproven } from "../../src/extension/replay/apply-replay.ts";
import { TabReplay } from "../../src/extension/replay/tab-replay.ts";
import { readSettings } from "../../src/extension/settings.ts";
import type { ReplayEvidence } from "../../src/recording/editing/replay-evidence.ts";
import type { Recording } from "../../src/recording/format.ts";
import type { Editor } from "../editor/use-editor.ts";
import { useDataReset } from "../project/test-data.tsx";
import { exportOptions } from "../shared/export-options.ts";
import type { Tab } from "../shared/watch-tab.ts";

/** Whether a replay proved the edited steps. "disturbed": the user also acted on the page. */
export type Proof = "proven" | "incomplete" | "disturbed";

export interface ReplayState {
  run: TabReplay;
  phase: "asking" | "running" | "waiting" | "ended";
  /** The replay runs until this many steps are done. */
  goal: number;
  /** The editor's revision when the replay started. Any later edit ends the replay. */
  revision: number;
  /** What the recorder captured, until it is saved to the recording. */
  evidence?: ReplayEvidence;
  /** Absent if no replayed step was unproven. */
  proof?: Proof;
}

export interface Replay {
  state?: ReplayState;
  /** Continues a waiting replay if it has not passed that step, or else starts again. */
  runTo(count: number): void;
  giveSecrets(values: Map<string, string>): void;
  /** Stops after the current step. */
  stop(): void;
  dismiss(): void;
  /** Ends the replay, before new steps are recorded after the first `count`. */
  prepareToRecord(count: number): Promise<void>;
}

export function useReplay(
  tabId: number,
  tab: Tab,
  editor: Editor,
  onProblem: (message?: string) => void,
): Replay {
  const resetData = useDataReset();
  const current = useRef<ReplayState>(undefined);
  const queue = useRef(Promise.resolve());
  const latest = useRef(editor);
  latest.current = editor;
  const [, render] = useState({});
  function update(state: ReplayState, change: Partial<ReplayState>): void {
    Object.assign(state, change);
    render({});
  }

  function dismiss(): void {
    current.current?.run.end().catch(() => {});
    current.current = undefined;
    render({});
  }

  // Dismiss the results when the steps change, since they no longer apply.
  const isRecording = tab.status === "recording";
  useEffect(() => void (isRecording && dismiss()), [isRecording]);
  useEffect(dismiss, [tab.recordingId]);
  useEffect(() => {
    if (current.current && current.current.revision !== editor.revision) dismiss();
  }, [editor.revision]);

  function enqueue(work: () => Promise<void>): Promise<void> {
    queue.current = queue.current.then(work).catch((error: Error) => {
      if (current.current) onProblem(error.message);
      dismiss();
    });
    return queue.current;
  }

  async function start(goal: number): Promise<void> {
    onProblem(undefined);
    await current.current?.run.end();
    await latest.current.saved();
    const { recording, revision } = latest.current;
    if (!recording) return;
    await resetData(recording);
    const run = new TabReplay(
      tabId,
      recording,
      exportOptions(await readSettings()).testIdAttribute,
    );
    const state: ReplayState = { run, goal, revision, phase: "asking" };
    current.current = state;
    if (run.player.secrets.size > 0) update(state, {});
    else await play(state);
  }

  async function play(state: ReplayState): Promise<void> {
    const { run } = state;
    update(state, { phase: "running" });
    if (!run.hasBegun) await run.begin();
    while (current.current === state && !run.failed && run.outcomes.length < state.goal) {
      await run.playNext();
      update(state, {});
    }
    await run.showPanel();
    if (current.current !== state) return run.end();
    const isOver = run.failed || run.passed === run.recording.steps.length;
    if (isOver) await finish(state);
    else update(state, { phase: "waiting" });
  }

  async function finish(state: ReplayState): Promise<void> {
    if (state.phase === "ended") return;
    const { run } = state;
    const evidence = run.hasBegun
      ? await run.evidence(run.performed).catch(() => undefined)
      : undefined;
    await run.end();
    state.evidence = evidence;
    if (hasUnproven(run.recording, run.passed))
      state.proof = evidence ? await prove(state, evidence) : "disturbed";
    update(state, { phase: "ended" });
  }

  /** Saves the evidence of the steps that passed, if that proves them. */
  async function prove(state: ReplayState, { steps, pages }: ReplayEvidence): Promise<Proof> {
    const { recording, passed } = state.run;
    const result = applyReplay(recording, { steps: steps.slice(0, passed), pages });
    if (!result.consistent || hasUnproven(result.updated, passed)) return "incomplete";
    await save(state, result.updated);
    return "proven";
  }

  async function save(state: ReplayState, { steps, pages }: Recording): Promise<void> {
    const { recording, apply, saved, revision } = latest.current;
    if (!recording || revision !== state.revision) return;
    Object.assign(state, { evidence: undefined, revision: revision + 1 });
    apply({ ...recording, steps, pages });
    await saved();
  }

  function stop(): Promise<void> {
    const state = current.current;
    if (!state) return queue.current;
    state.goal = 0;
    return enqueue(() => finish(state));
  }

  const state = current.current;
  return {
    state,
    dismiss,
    stop: () => void stop(),
    runTo(goal) {
      if (state?.phase === "running") return;
      const continues = state?.phase === "waiting" && goal > state.run.passed;
      if (continues) update(state, { goal, phase: "running" });
      void enqueue(() => (continues ? play(state) : start(goal)));
    },
    giveSecrets(values) {
      if (!state) return;
      for (const [placeholder, value] of values) state.run.player.values.set(placeholder, value);
      update(state, { phase: "running" });
      void enqueue(() => play(state));
    },
    async prepareToRecord(count) {
      await stop();
      // New steps continue from this replay's pages and record ids, so update the earlier ones too.
      if (state?.evidence && state.run.performed === count)
        await save(state, applyReplay(state.run.recording, state.evidence).updated);
      dismiss();
    },
  };
}
