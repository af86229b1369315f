import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import { Notice } from "../shared/components/notice.tsx";
import { RecordButton } from "../shared/components/record-button.tsx";
import { count } from "../shared/count.ts";
import { useTab } from "../shared/hooks/use-tab.ts";

/** The popup's way to start and stop recording with devtools closed. */
export function RecordBar({ tabId }: { tabId: number }): JSX.Element {
  const tab = useTab(tabId);
  const [asking, setAsking] = useState(false);
  const [failure, setFailure] = useState<Error>();
  const recording = tab?.status === "recording";
  const steps = count(tab?.recording?.steps.length ?? 0, "step");

  function toggle(force = false): Promise<void> {
    setFailure(undefined);
    const sent = recording ? send("pause", { tabId }) : send("record", { tabId, force });
    return sent.then((answer) => setAsking(answer === "typed-input"), setFailure);
  }

  return (
    <>
      <header class="toolbar record-bar">
        <h1>Pipewright</h1>
        <span class={recording ? "live" : "muted"} role="status">
          {recording && `Recording, ${steps}`}
          {tab?.status === "paused" && `${steps}. The test is in devtools.`}
        </span>
        <span class="spacer" />
        {tab && <RecordButton isRecording={recording} onRecord={() => toggle()} onPause={toggle} />}
      </header>
      {failure && <Notice message={failure.message} onClose={() => setFailure(undefined)} />}
      {tab?.error && <Notice {...tab.error} onClose={() => send("dismissError", { tabId })} />}
      {asking && (
        <Notice
          message="Recording reloads the page, so what you typed will be lost."
          onClose={() => setAsking(false)}
        >
          <button type="button" id="reload" class="primary" onClick={() => toggle(true)}>
            Reload and record
          </button>
        </Notice>
      )}
    </>
  );
}
