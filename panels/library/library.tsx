import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import { Icon } from "../shared/components/icon.tsx";
import { count } from "../shared/count.ts";
import { useSettings } from "../shared/hooks/use-settings.ts";
import { addFile, exportTogether } from "./actions.ts";
import { Bin } from "./bin.tsx";
import { nameOf, RecordingRow } from "./recording-row.tsx";
import { useRecordings } from "./use-recordings.ts";
import "./library.css";

interface Props {
  /** The recording that this tab shows. */
  openId?: string;
  attempt(work: Promise<unknown>): void;
  /** Without `id`, opens a new recording. `notes` list what an import left out. */
  onOpen(id?: string, notes?: string[]): void;
  onDelete(id: string): void;
}

export function Library({ openId, attempt, onOpen, onDelete }: Props): JSX.Element {
  const [settings] = useSettings();
  const all = useRecordings((error) => attempt(Promise.reject(error)));
  const [ticked, setTicked] = useState<string[]>([]);
  const [lastDeletedId, setLastDeletedId] = useState<string>();
  const fileInput = useRef<HTMLInputElement>(null);
  const recordings = all?.filter(({ deleted }) => !deleted);
  const bin = all?.filter(({ deleted }) => deleted) ?? [];
  const lastDeleted = bin.find(({ id }) => id === lastDeletedId);
  const chosen = (recordings ?? []).map(({ id }) => id).filter((id) => ticked.includes(id));
  const toggle = (id: string) =>
    setTicked(ticked.includes(id) ? ticked.filter((each) => each !== id) : [...ticked, id]);

  return (
    <main class="pane library" onClickCapture={ignoreSecondClick}>
      <div class="toolbar">
        <h1 class="summary">Recordings</h1>
        <button type="button" id="new" onClick={() => onOpen()}>
          <Icon name="add" />
          New
        </button>
        <button type="button" id="open-file" onClick={() => fileInput.current?.click()}>
          <Icon name="library" />
          Open a file…
        </button>
        <input
          ref={fileInput}
          id="file"
          type="file"
          accept=".json"
          hidden
          onChange={({ currentTarget }) => {
            const [file] = currentTarget.files ?? [];
            if (file) attempt(addFile(file).then(({ id, notes }) => onOpen(id, notes)));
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
      {recordings?.length === 0 && (
        <div class="empty">
          <p>No recordings yet. Each one you make is kept here, even after the browser closes.</p>
        </div>
      )}
      <ul id="recordings" class="rows">
        {recordings?.map((recording) => (
          <RecordingRow
            key={recording.id}
            recording={recording}
            isOpen={recording.id === openId}
            isTicked={ticked.includes(recording.id)}
            attempt={attempt}
            onTick={() => toggle(recording.id)}
            onOpen={() => onOpen(recording.id)}
            onDelete={() => {
              setLastDeletedId(recording.id);
              onDelete(recording.id);
            }}
          />
        ))}
      </ul>
      {lastDeleted && (
        <div class="notice" role="status">
          <p>Moved “{nameOf(lastDeleted)}” to the bin.</p>
          <button
            type="button"
            id="restore"
            onClick={() => attempt(send("restore", { id: lastDeleted.id }))}
          >
            Undo
          </button>
        </div>
      )}
      {bin.length > 0 && <Bin recordings={bin} attempt={attempt} />}
    </main>
  );
}

/** The first click of a double-click can remove a row, and the second would hit the next one. */
function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail > 1 && (event.target as Element).closest("button")) event.stopPropagation();
}
