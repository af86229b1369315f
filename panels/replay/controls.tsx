import type { JSX } from "preact";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import type { Replay } from "./use-replay.ts";
import "./replay.css";

interface Props {
  replay: Replay;
  steps: number;
  disabled: boolean;
}

/** Replay and Stop are one button, and Step stays enabled, so that neither loses the focus. */
export function ReplayControls({ replay, steps, disabled }: Props): JSX.Element {
  const { phase, run } = replay.state ?? {};
  const running = phase === "running";
  const waiting = phase === "waiting";
  return (
    <span class="actions">
      <button
        type="button"
        id={running ? "stop" : "replay"}
        disabled={disabled}
        onClick={() => (running ? replay.stop() : replay.runTo(steps))}
      >
        <Icon name={running ? "stop" : "play"} />
        {running ? "Stop" : waiting ? "Continue" : "Replay"}
      </button>
      <IconButton
        id="step"
        icon="step"
        label="Replay one step"
        disabled={disabled}
        onClick={() => replay.runTo(waiting && run ? run.passed + 1 : 1)}
      />
    </span>
  );
}
