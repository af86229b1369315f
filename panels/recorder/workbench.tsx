import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import type { Recording } from "../../src/recording/format.ts";
import { StepEditor } from "../editor/step-editor.tsx";
import type { Editor } from "../editor/use-editor.ts";
import { type PickPurpose, Preview } from "../preview/preview.tsx";
import { FailurePages } from "../project/failure-pages.tsx";
import { replayFailure, useRepairOffer } from "../project/hooks/use-repair-offer.ts";
import { useRun } from "../project/hooks/use-run.ts";
import { useTest } from "../project/hooks/use-test.ts";
import { LoginOffer } from "../project/login-offer.tsx";
import { RepairOffer } from "../project/repair-offer.tsx";
import { TestBar } from "../project/test-bar.tsx";
import { ReplayControls } from "../replay/controls.tsx";
import type { Replay } from "../replay/use-replay.ts";
import { SetupBlock } from "../setup/setup-block.tsx";

import { useSettings } from "../shared/hooks/use-settings.ts";
import type { Tab } from "../shared/watch-tab.ts";
import { useExport } from "./code/use-export.ts";
import { CodePane } from "./code-pane.tsx";
import { Steps } from "./steps.tsx";

interface Props {
  tabId: number;
  tab: Tab;
  recording: Recording;
  replay: Replay;
  onEdit: Editor["apply"];
  onRecordAfter(count: number): void;
}

/** The steps, the code that they make and, for the selected step, its page. */
export function Workbench({ tabId, tab, recording, replay, onEdit, ...on }: Props): JSX.Element {
  const [settings, changeSettings] = useSettings();
  const [selection, setSelection] = useState<{ index: number; purpose?: PickPurpose }>();
  const { exported, error, complete } = useExport(recording, settings, selection?.index);
  const results = exported?.steps ?? [];
  const step = recording.steps[selection?.index ?? -1];
  const selected = step && selection?.index;
  const newest = recording.steps.length - (tab.trailingSteps ?? 0) - 1;
  const isRecording = tab.status === "recording";
  const replayed = replay.state && Math.min(replay.state.run.passed, recording.steps.length - 1);
  // The view scrolls to the selected step or the replayed one, whichever changed last.
  const [lastReplayed, setLastReplayed] = useState<number>();
  useEffect(() => setLastReplayed(replayed), [replayed, replay.state?.run.failed]);
  useEffect(() => setLastReplayed(undefined), [selected]);
  const test = useTest(recording, tab.recordingId, exported);
  const run = useRun(test, onEdit);
  const runFailure = run.state?.phase === "done" ? run.state.result.failure : undefined;
  const replayedFailure = useMemo(
    () => replayFailure(replay.state),
    [replay.state, replay.state?.phase],
  );
  const failure = replay.state ? replayedFailure : runFailure;
  useEffect(() => {
    if (runFailure?.step !== undefined) setSelection({ index: runFailure.step });
  }, [runFailure]);
  const offer = useRepairOffer(recording, failure);
  // Select before the offer is painted, so that its button does not move under the pointer.
  useLayoutEffect(() => {
    if (offer && failure?.page) select(failure.step);
  }, [offer]);
  // The steps show the results of a run or of a replay, whichever began last.
  const isRunning = run.state?.phase === "running";
  useEffect(() => {
    if (!isRunning) return;
    replay.dismiss();
    setSelection(undefined);
  }, [isRunning]);
  const seen = failure?.step === selected && !selection?.purpose ? failure?.page : undefined;
  const shown = lastReplayed ?? selected ?? (isRecording ? newest : undefined);
  const select = (index?: number) => setSelection(index === undefined ? undefined : { index });

  return (
    <main class={step ? "workbench with-preview" : "workbench"}>
      <Steps
        steps={recording.steps}
        results={results}
        selected={selected}
        shown={shown}
        replayed={replay.state}
        run={replay.state ? undefined : run.state}
        controls={
          <ReplayControls replay={replay} steps={recording.steps.length} disabled={isRecording} />
        }
        setup={<SetupBlock recording={recording} items={exported?.setup} onEdit={onEdit} />}
        onSelect={select}
      >
        {step && selection && (
          <StepEditor
            recording={recording}
            index={selection.index}
            step={step}
            result={results[selection.index]}
            onEdit={onEdit}
            onSelect={select}
            onPick={(purpose) => setSelection({ ...selection, purpose })}
            onReplayTo={isRecording ? undefined : () => replay.runTo(selection.index + 1)}
            onRecordAfter={() => {
              select();
              on.onRecordAfter(selection.index + 1);
            }}
          />
        )}
      </Steps>
      <CodePane
        recording={recording}
        exported={exported}
        error={error}
        complete={complete}
        settings={settings}
        selected={selected}
        shown={shown}
        onSelect={select}
        onSettings={changeSettings}
        onLoggedIn={(loggedIn) => onEdit({ ...recording, loggedIn })}
      >
        <LoginOffer recording={recording} settings={settings} onEdit={onEdit} />
        <RepairOffer
          offer={offer}
          index={failure?.step}
          test={test}
          onEdit={(repaired) => {
            onEdit(repaired);
            // `onEdit` does not save the title. If this fails, the edit fails too and shows the
            // error.
            const { title } = repaired;
            if (title !== recording.title) send("setTitle", { tabId, title }).catch(() => {});
          }}
          onCompare={seen || !failure?.page ? undefined : () => select(failure?.step)}
        />
        {test && <TestBar test={test} run={run} />}
      </CodePane>
      {step && seen && (
        <FailurePages
          recording={recording}
          step={step}
          seen={seen}
          offer={offer}
          onClose={() => select()}
        />
      )}
      {step && selection && !seen && (
        <Preview
          key={selection.index}
          tabId={tabId}
          recording={recording}
          index={selection.index}
          step={step}
          result={results[selection.index]}
          purpose={selection.purpose}
          onEdit={onEdit}
          onPicked={() => select(selection.index)}
          onClose={() => select()}
        />
      )}
    </main>
  );
}
