import type { JSX } from "preact";
import type { Editor } from "../editor/use-editor.ts";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { RecordButton } from "../shared/components/record-button.tsx";
import { TextField } from "../shared/components/text-field.tsx";
import type { Tab } from "../shared/watch-tab.ts";

export type Screen = "steps" | "library" | "settings";

interface Props {
  tab: Tab;
  editor: Editor;
  screen: Screen;
  onScreen(screen: Screen): void;
  onRecord(): void;
  onPause(): Promise<unknown>;
  onTitle(title: string): void;
}

export function Toolbar({ tab, editor, screen, ...on }: Props): JSX.Element {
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
      <RecordButton
        isRecording={tab.status === "recording"}
        onRecord={on.onRecord}
        onPause={on.onPause}
      />
      <button type="button" id="clear" disabled={tab.status === "empty"} onClick={editor.clear}>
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
        placeholder="Test title"
        value={editor.recording?.title ?? ""}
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
