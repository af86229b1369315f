import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type RecordingSummary, send } from "../../src/extension/messages.ts";
import { BIN_DAYS } from "../../src/extension/storage.ts";
import { Notice } from "../shared/components/notice.tsx";
import { count } from "../shared/count.ts";
import { detailsOf, nameOf } from "./recording-row.tsx";

interface Props {
  recordings: RecordingSummary[];
  attempt(work: Promise<unknown>): void;
}

export function Bin({ recordings, attempt }: Props): JSX.Element {
  /** The ids awaiting confirmation, so that a recording deleted in the meantime is not erased. */
  const [erasing, setErasing] = useState<string[]>();
  return (
    <details id="bin">
      <summary>
        Bin ({recordings.length}){" "}
        <span class="muted">Deleted recordings stay for {BIN_DAYS} days.</span>
      </summary>
      <ul class="rows">
        {recordings.map((recording) => (
          <li key={recording.id}>
            <div class="about">
              <span>{nameOf(recording)}</span>
              <span class="muted">{detailsOf(recording)}</span>
            </div>
            <button type="button" onClick={() => attempt(send("restore", { id: recording.id }))}>
              Restore
            </button>
          </li>
        ))}
      </ul>
      {erasing ? (
        <Notice message={`Erase ${count(erasing.length, "recording")}? This cannot be undone.`}>
          <button
            type="button"
            id="erase"
            class="primary"
            onClick={() =>
              attempt(send("erase", { ids: erasing }).finally(() => setErasing(undefined)))
            }
          >
            Erase
          </button>
          <button type="button" onClick={() => setErasing(undefined)}>
            Cancel
          </button>
        </Notice>
      ) : (
        <button
          type="button"
          id="empty-bin"
          onClick={() => setErasing(recordings.map(({ id }) => id))}
        >
          Empty the bin…
        </button>
      )}
    </details>
  );
}
