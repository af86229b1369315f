import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Icon } from "../shared/icon.tsx";
import type { Tab } from "../shared/use-tab.ts";

interface Props {
  tab: Tab;
  onRecord(): void;
  onPause(): void;
  onClear(): void;
  onTitle(title: string): void;
}

export function Toolbar({ tab, onRecord, onPause, onClear, onTitle }: Props): JSX.Element {
  const recording = tab.status === "recording";
  const title = tab.recording?.title ?? "";
  const input = useRef<HTMLInputElement>(null);
  // The stored title lags behind the keys, so it must not replace what is being typed.
  useEffect(() => {
    if (input.current && document.activeElement !== input.current) input.current.value = title;
  }, [title]);

  return (
    <header class="toolbar">
      <button
        type="button"
        id={recording ? "pause" : "record"}
        onClick={recording ? onPause : onRecord}
      >
        <Icon name={recording ? "pause" : "record"} />
        {recording ? "Pause" : "Record"}
      </button>
      <button type="button" id="clear" disabled={tab.status === "empty"} onClick={onClear}>
        <Icon name="clear" />
        Clear
      </button>
      <input
        ref={input}
        id="title"
        aria-label="Title"
        placeholder="Title, such as “create product”"
        onInput={({ currentTarget }) => onTitle(currentTarget.value)}
      />
      <span class="spacer" />
      <span class={`status status-${tab.status}`} role="status">
        {{ empty: "", recording: "Recording", paused: "Paused" }[tab.status]}
      </span>
    </header>
  );
}
