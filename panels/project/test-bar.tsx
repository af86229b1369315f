import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { RunFailure, RunProgress } from "../../src/project/results.ts";
import { Icon } from "../shared/components/icon.tsx";
import { DiffDialog } from "./diff-dialog.tsx";
import type { Run, RunState } from "./hooks/use-run.ts";
import { type SaveState, useSave } from "./hooks/use-save.ts";
import type { ProjectTest } from "./hooks/use-test.ts";
import { WithCode } from "./with-code.tsx";

/** Save and Run, and how each went. */
export function TestBar({ test, run }: { test: ProjectTest; run: Run }): JSX.Element {
  const [chosen, choose] = useState("");
  const [testFiles, setTestFiles] = useState<string[]>([]);
  const file = testFiles.includes(chosen) ? chosen : undefined;
  const save = useSave(test, file);
  const { link, target } = test;
  const listFiles = () =>
    void link.call("testFiles", { target }).then(setTestFiles, () => setTestFiles([]));
  useEffect(listFiles, [link, target, save.state?.phase === "saved"]);
  const asked = save.state?.phase === "asking" ? save.state.plan : undefined;
  const isRunning = run.state?.phase === "running" || run.state?.phase === "cancelling";

  return (
    <div id="test-bar">
      <div class="toolbar">
        {/* One button for Run and Cancel, so that it keeps the keyboard focus. */}
        <button
          type="button"
          id={isRunning ? "cancel-run" : "run"}
          class="primary"
          onClick={() => (isRunning ? run.cancel() : run.start(file))}
        >
          <Icon name={isRunning ? "stop" : "play"} />
          {isRunning ? "Cancel" : "Run test"}
        </button>
        <button type="button" id="save-test" onClick={save.start}>
          <Icon name="save" />
          Save
        </button>
        <select
          id="save-to"
          aria-label="Where to save the test"
          value={file ?? ""}
          onFocus={listFiles}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          <option value="">in its own file</option>
          {testFiles.map((path) => (
            <option key={path} value={path}>
              in {path}
            </option>
          ))}
        </select>
      </div>
      <div id="save-status" role="status">
        {save.state && <SaveStatus state={save.state} />}
      </div>
      <div id="run-status" role="status">
        {run.state && <RunStatus state={run.state} />}
      </div>
      {asked && (
        <DiffDialog plan={asked} onConfirm={() => save.confirm(asked)} onCancel={save.dismiss} />
      )}
    </div>
  );
}

function SaveStatus({ state }: { state: SaveState }): JSX.Element | null {
  if (state.phase === "asking") return null;
  if (state.phase === "saving") return <Outcome tone="busy" text="Saving…" />;
  if (state.phase === "failed") return <Outcome tone="bad" text={`Not saved. ${state.message}`} />;
  const { kind, path, line } = state.plan;
  const saved = kind === "unchanged" ? "Already saved" : "Saved";
  return <Outcome tone="good" text={`${saved} in \`${path}:${line}\``} />;
}

function RunStatus({ state }: { state: RunState }): JSX.Element {
  if (state.phase === "running") return <Outcome tone="busy" text={progressText(state.progress)} />;
  if (state.phase === "cancelling") return <Outcome tone="busy" text="Cancelling…" />;
  if (state.phase === "stopped") return <Outcome tone="plain" text={state.message} />;
  const { failure, learned } = state.result;
  if (failure) return <Outcome tone="bad" text={failureText(failure)} output={failure.output} />;
  const numbers = learned?.steps.map((index) => index + 1) ?? [];
  const steps = `${numbers.length > 1 ? "steps" : "step"} ${numbers.join(", ")}`;
  const changes = [
    ...(learned?.setup ? ["completed the set-up"] : []),
    ...(numbers.length > 0 ? [`rewrote ${steps} for the page that the test saw`] : []),
  ];
  const remark = ` Pipewright ${changes.join(", and ")}. Save to keep that.`;
  return <Outcome tone="good" text={`The test passed.${learned ? remark : ""}`} />;
}

function progressText({ phase, step }: Partial<RunProgress> = {}): string {
  const which = step === undefined ? "the test" : `step ${step + 1}`;
  if (phase === "running") return `Running ${which}…`;
  if (phase === "learning" && step === undefined) return "Completing the set-up…";
  if (phase === "learning") return `Rewriting ${which} for the page that the test saw…`;
  return phase === "compiling" ? "Compiling…" : "Starting…";
}

/** If a step failed, its row shows the message, so this only names the step. */
function failureText({ kind, step, message }: RunFailure): string {
  if (kind !== "test") return message;
  return step === undefined
    ? `The test failed outside its steps.\n${message}`
    : `The test failed at step ${step + 1}.`;
}

const ICONS = { good: "proven", bad: "close", plain: "stop", busy: "busy" } as const;

function Outcome(props: { tone: keyof typeof ICONS; text: string; output?: string }): JSX.Element {
  return (
    <div class={`notice outcome ${props.tone}`}>
      <Icon name={ICONS[props.tone]} />
      <p>
        <WithCode text={props.text} />
      </p>
      {props.output && (
        <details>
          <summary>Output</summary>
          <pre>{props.output}</pre>
        </details>
      )}
    </div>
  );
}
