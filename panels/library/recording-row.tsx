import type { JSX } from "preact";
import { type RecordingSummary, send } from "../../src/extension/messages.ts";
import { IconButton } from "../shared/components/icon-button.tsx";
import { TextField } from "../shared/components/text-field.tsx";
import { count } from "../shared/count.ts";
import { duplicate, saveToFile } from "./actions.ts";

interface Props {
  recording: RecordingSummary;
  isOpen: boolean;
  isTicked: boolean;
  attempt(work: Promise<unknown>): void;
  onTick(): void;
  onOpen(): void;
  onDelete(): void;
}

export function RecordingRow({ recording, isOpen, isTicked, attempt, ...on }: Props): JSX.Element {
  const { id, title } = recording;
  return (
    <li>
      <input
        type="checkbox"
        aria-label={`Export ${nameOf(recording)}`}
        checked={isTicked}
        onChange={on.onTick}
      />
      <div class="about">
        <TextField
          label="Title"
          placeholder={nameOf({ ...recording, title: "" })}
          value={title}
          onText={(text) => attempt(send("rename", { id, title: text }))}
        />
        <span class="muted">
          {detailsOf(recording)}
          {isOpen && " · in this tab"}
        </span>
      </div>
      <span class="actions">
        <button type="button" onClick={on.onOpen}>
          Open
        </button>
        <IconButton icon="copy" label="Duplicate" onClick={() => attempt(duplicate(id))} />
        <IconButton
          icon="download"
          label="Save to a file"
          onClick={() => attempt(saveToFile(id))}
        />
        <IconButton icon="remove" label="Delete" onClick={on.onDelete} />
      </span>
    </li>
  );
}

export function nameOf({ title, defaultTitle }: RecordingSummary): string {
  return title || defaultTitle || "Untitled";
}

/** Such as "5 steps · localhost:4000 · 3 May 2026, 14:05". */
export function detailsOf({ steps, site, updated }: RecordingSummary): string {
  const time = new Date(updated).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  return [count(steps, "step"), site, time].filter(Boolean).join(" · ");
}
