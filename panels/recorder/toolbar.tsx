import type { JSX } from "preact";
import type { Editor } from "../editor/use-editor.ts";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { TextField } from "../shared/components/text-field.tsx";
import type { Tab } from "../shared/hooks/use-tab.ts";

export type Screen = "steps" | "library" | "settings";

interface Props {
  tab: Tab;
  editor: Editor;
  screen: Screen;
  onScreen(screen: Screen): void;
  onRecord(): void;
  onPause(): void;
  onClear(): void;
  onTitle(title: string): void;
}

export function Toolbar({ tab, editor, screen, ...on }: Props): JSX.Element {
  const recording = tab.status === "recording";
  const toggle = (to: Exclude<Screen, "steps">, label: string) => (
    <IconButton
      id={to}
      icon={to}
      label={label}
      pressed={screen === to}
      onClick={() => on.onScreen(screen === to ? "steps" : to)}
    />
  );

  return (
    <header class="toolbar">
      <button
        type="button"
        id={recording ? "pause" : "record"}
        onClick={recording ? on.onPause : on.onRecord}
      >
        <Icon name={recording ? "pause" : "record"} />
        {recording ? "Pause" : "Record"}
      </button>
      <button type="button" id="clear" disabled={tab.status === "empty"} onClick={on.onClear}>
        <Icon name="clear" />
        Clear
      </button>
      <span class="divider" />
      <IconButton
        id="undo"
        icon="undo"
        label="Undo"
        disabled={!editor.undo}
        onClick={() => editor.undo?.()}
      />
      <IconButton
        id="redo"
        icon="redo"
        label="Redo"
        disabled={!editor.redo}
        onClick={() => editor.redo?.()}
      />
      <TextField
        id="title"
        label="Title"
        placeholder="Title, such as “create product”"
        value={tab.recording?.title ?? ""}
        onText={on.onTitle}
      />
      <span class="spacer" />
      <span class={`status status-${tab.status}`} role="status">
        {{ empty: "", recording: "Recording", paused: "Paused" }[tab.status]}
      </span>
      {toggle("library", "Recordings")}
      {toggle("settings", "Settings")}
    </header>
  );
}
