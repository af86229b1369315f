import type { JSX } from "preact";
import type { Recording } from "../../src/recording/format.ts";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { count } from "../shared/count.ts";
import { SecretsForm } from "./secrets-form.tsx";
import type { Proof, Replay, ReplayState } from "./use-replay.ts";

interface Props {
  replay: Replay;
  recording: Recording;
  onRecordAfter(count: number): void;
}

const IMPORTED =
  "Imported steps come without their pages, so they are unproven. Open your app in this tab and replay them once.";

const PROOF: Record<Proof, string> = {
  proven: "The replayed steps were recorded anew.",
  incomplete: "Nothing is proven until a replay passes the last step.",
  disturbed: "Something else acted on the tab meanwhile, so nothing was proven.",
};

/** The replay's status, with the actions that are possible now. */
export function ReplayBar({ replay, recording, onRecordAfter }: Props): JSX.Element | null {
  const { state } = replay;
  if (state?.phase === "asking") {
    const { secrets } = state.run.player;
    return <SecretsForm secrets={secrets} onDone={replay.giveSecrets} onCancel={replay.dismiss} />;
  }
  if (!state) {
    const { steps } = recording;
    if (!steps.some((step) => step.unproven === "imported" && !step.disabled)) return null;
    return (
      <div class="notice" role="status">
        <p>{IMPORTED}</p>
        <button type="button" id="prove" class="primary" onClick={() => replay.runTo(steps.length)}>
          Replay to prove
        </button>
      </div>
    );
  }

  const { phase, run, proof } = state;
  return (
    <div class={run.failed ? "notice replay-bar failed" : "notice replay-bar"}>
      <p id="replay-status" role="status">
        {statusOf(state)} {proof && PROOF[proof]}
      </p>
      {phase !== "running" && run.performed > 0 && (
        <button type="button" id="record-on" onClick={() => onRecordAfter(run.performed)}>
          <Icon name="record" />
          Record from here
        </button>
      )}
      {phase === "waiting" && (
        <button type="button" id="stop" onClick={replay.stop}>
          <Icon name="stop" />
          Stop
        </button>
      )}
      {phase === "ended" && (
        <IconButton id="dismiss" icon="close" label="Hide the results" onClick={replay.dismiss} />
      )}
    </div>
  );
}

function statusOf({ phase, run }: ReplayState): string {
  const { length } = run.recording.steps;
  if (run.failed) return `Step ${run.passed + 1} of ${length} failed.`;
  if (phase === "running")
    return `Replaying step ${Math.min(run.passed + 1, length)} of ${length}…`;
  if (run.passed === length) return `Replayed ${count(length, "step")}. None failed.`;
  return `${phase === "waiting" ? "Waiting" : "Stopped"} after step ${run.passed} of ${length}.`;
}
