import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type RecordingSummary, send } from "../../src/extension/messages.ts";
import { addRecording } from "../../src/extension/storage.ts";
import type { Recording } from "../../src/recording/format.ts";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { TextField } from "../shared/components/text-field.tsx";
import { count } from "../shared/count.ts";
import { useSettings } from "../shared/hooks/use-settings.ts";
import { addFile, duplicate, exportTogether, load, saveToFile } from "./actions.ts";
import "./library.css";

interface Props {
  tabId: number;
  attempt(work: Promise<unknown>): void;
  /** `notes` tell what an imported file had that could not be used. */
  onOpened(notes: string[]): unknown;
}

export function Library({ tabId, attempt, onOpened }: Props): JSX.Element {
  const [settings] = useSettings();
  const [recordings, setRecordings] = useState<RecordingSummary[]>();
  const [ticked, setTicked] = useState<string[]>([]);
  const [deleted, setDeleted] = useState<Recording>();
  const file = useRef<HTMLInputElement>(null);
  const refresh = () => send("library").then(setRecordings);
  useEffect(() => void refresh().catch(() => {}), []);
  const chosen = (recordings ?? []).map(({ id }) => id).filter((id) => ticked.includes(id));

  const open = (id?: string, notes: string[] = []) =>
    send("open", { tabId, id }).then(() => onOpened(notes));
  async function remove(id: string): Promise<void> {
    setDeleted(await load(id));
    await send("remove", { id });
    await refresh();
  }
  async function restore(recording: Recording): Promise<void> {
    await addRecording(recording);
    setDeleted(undefined);
    await refresh();
  }

  return (
    <main class="pane library">
      <div class="toolbar">
        <h1 class="summary">Recordings</h1>
        <button type="button" id="new" onClick={() => attempt(open())}>
          <Icon name="add" />
          New
        </button>
        <button type="button" id="open-file" onClick={() => file.current?.click()}>
          <Icon name="library" />
          Open a file…
        </button>
        <input
          ref={file}
          id="file"
          type="file"
          accept=".json"
          hidden
          onChange={({ currentTarget }) => {
            const [chosenFile] = currentTarget.files ?? [];
            if (chosenFile) attempt(addFile(chosenFile).then(({ id, notes }) => open(id, notes)));
            currentTarget.value = "";
          }}
        />
        <span class="spacer" />
        <button
          type="button"
          id="export-ticked"
          disabled={chosen.length === 0}
          onClick={() => attempt(exportTogether(chosen, settings))}
        >
          <Icon name="download" />
          Export {chosen.length > 0 ? count(chosen.length, "test") : "ticked"} as one file
        </button>
      </div>
      {deleted && (
        <div class="notice" role="status">
          <p>Deleted “{deleted.title || "Untitled"}”.</p>
          <button type="button" id="restore" onClick={() => attempt(restore(deleted))}>
            Undo
          </button>
        </div>
      )}
      {recordings?.length === 0 && (
        <div class="empty">
          <p>Nothing here yet. Each recording is kept here, also after the browser closes.</p>
        </div>
      )}
      <ul id="recordings">
        {recordings?.map(({ id, title, steps, updated, tabId: holder }) => (
          <li key={id}>
            <input
              type="checkbox"
              aria-label={`Export ${title || "Untitled"}`}
              checked={ticked.includes(id)}
              onChange={() =>
                setTicked(
                  ticked.includes(id) ? ticked.filter((each) => each !== id) : [...ticked, id],
                )
              }
            />
            <TextField
              label="Title"
              placeholder="Untitled"
              value={title}
              onText={(text) => attempt(send("rename", { id, title: text }))}
            />
            <span class="muted">
              {count(steps, "step")},{" "}
              {holder === tabId ? "in this tab" : new Date(updated).toLocaleDateString()}
            </span>
            <span class="actions">
              <button type="button" onClick={() => attempt(open(id))}>
                Open
              </button>
              <IconButton
                icon="copy"
                label="Duplicate"
                onClick={() => attempt(duplicate(id).then(refresh))}
              />
              <IconButton
                icon="download"
                label="Save to a file"
                onClick={() => attempt(saveToFile(id))}
              />
              <IconButton icon="remove" label="Delete" onClick={() => attempt(remove(id))} />
            </span>
          </li>
        ))}
      </ul>
    </main>
  );
}
