import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SetupItem } from "../../src/plan/setup/summary.ts";
import { resetSetup } from "../../src/recording/editing/setup.ts";
import type { Recording } from "../../src/recording/format.ts";
import { RecordEditor } from "./record-editor.tsx";
import "./setup.css";

interface Props {
  recording: Recording;
  items?: SetupItem[];
  onEdit(edited: Recording): void;
}

/** The records that the test makes before its first step. */
export function SetupBlock({ recording, items, onEdit }: Props): JSX.Element | null {
  const [openKey, setOpenKey] = useState<string>();
  const removed = Object.keys(recording.setup ?? {}).filter(
    (key) => recording.setup?.[key]?.removed,
  );
  if (!items || items.length + removed.length === 0) return null;
  return (
    <details id="test-setup" open>
      <summary>Set-up</summary>
      <ul>
        {items.map((item) => (
          <li key={item.key}>
            {item.helper ? (
              <p>
                <span>The logged-in {nounOf(item)}</span> <code>{item.helper}</code>
              </p>
            ) : (
              <button
                type="button"
                class="bare"
                aria-expanded={item.key === openKey}
                onClick={() => setOpenKey(item.key === openKey ? undefined : item.key)}
              >
                <span>{describe(item)}</span>
                <code>{item.makers.find(({ id }) => id === item.maker)?.label}</code>
              </button>
            )}
            {item.key === openKey && (
              <RecordEditor
                recording={recording}
                item={item}
                isParent={items.some(({ parents }) => parents.includes(item.key))}
                onEdit={onEdit}
              />
            )}
          </li>
        ))}
        {removed.map((key) => (
          <li key={key} class="removed">
            <p>
              <s>{key.replace(/^\S*\./, "")}</s>
              <button type="button" onClick={() => onEdit(resetSetup(recording, key))}>
                Restore
              </button>
            </p>
          </li>
        ))}
      </ul>
    </details>
  );
}

const nounOf = ({ name }: SetupItem) => name.replaceAll("_", " ");

function describe(item: SetupItem): string {
  const noun = nounOf(item).replace(/^./, (first) => first.toUpperCase());
  if (item.copies) return `${noun} × ${item.copies}, to fill the page`;
  const name = item.fields.find(({ type, value }) => type === "string" && value)?.value;
  return name ? `${noun} “${name}”` : noun;
}
