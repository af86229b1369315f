import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "./icon.tsx";

interface Props {
  isRecording: boolean;
  onRecord(): void;
  /** Pausing waits for the last step's page, which can take seconds. It must not reject. */
  onPause(): Promise<unknown>;
}

export function RecordButton({ isRecording, onRecord, onPause }: Props): JSX.Element {
  const [isPausing, setPausing] = useState(false);
  function pause(): void {
    if (isPausing) return;
    setPausing(true);
    void onPause().finally(() => setPausing(false));
  }

  const name = isRecording ? "pause" : "record";
  const isWaiting = isRecording && isPausing;
  return (
    <button
      type="button"
      id={name}
      aria-live="polite"
      aria-disabled={isWaiting}
      title={isWaiting ? "Waiting for the last step's page to load" : undefined}
      onClick={isRecording ? pause : onRecord}
    >
      <Icon name={name} />
      {isWaiting ? "Pausing…" : isRecording ? "Pause" : "Record"}
    </button>
  );
}
