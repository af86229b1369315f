import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import { Icon } from "../shared/components/icon.tsx";
import { Notice } from "../shared/components/notice.tsx";
import { count } from "../shared/count.ts";
import { useTab } from "../shared/hooks/use-tab.ts";

/** The popup's way to start and stop recording with devtools closed. */
export function RecordBar({ tabId }: { tabId: number }): JSX.Element {
  const tab = useTab(tabId);
  const [asking, setAsking] = useState(false);
  const [failure, setFailure] = useState<Error>();
  const recording = tab?.status === "recording";
  const steps = count(tab?.recording?.steps.length ?? 0, "step");
  const problem = failure ?? tab?.error;

  function toggle(force = false): void {
    setFailure(undefined);
    const sent = recording ? send("pause", { tabId }) : send("record", { tabId, force });
    sent.then((answer) => setAsking(answer === "typed-input"), setFailure);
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
        {tab && (
          <button type="button" id={recording ? "pause" : "record"} onClick={() => toggle()}>
            <Icon name={recording ? "pause" : "record"} />
            {recording ? "Pause" : "Record"}
          </button>
        )}
      </header>
      {problem && <Notice message={problem.message} origin={tab?.error?.origin} />}
      {asking && (
        <Notice message="Recording reloads the page, so what you typed will be lost.">
          <button type="button" id="reload" class="primary" onClick={() => toggle(true)}>
            Reload and record
          </button>
        </Notice>
      )}
    </>
  );
}
