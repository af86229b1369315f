import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Summary, send } from "../../src/extension/messages.ts";
import { count } from "./count.ts";

interface Props {
  onRecord(): void;
  onOpen(id: string): void;
}

export function Welcome({ onRecord, onOpen }: Props): JSX.Element {
  const [earlier, setEarlier] = useState<Summary[]>([]);
  const refresh = () => send("earlier").then(setEarlier);
  useEffect(() => void refresh(), []);

  return (
    <main class="empty">
      <img src="/icons/128.png" width="40" height="40" alt="" />
      <h1>Turn your clicks into a test</h1>
      <p>
        Pipewright reloads this page, then writes each step as you use your app, and proves it on
        the HTML that the test will see.
      </p>
      <button type="button" class="primary" onClick={onRecord}>
        Start recording
      </button>
      {earlier.length > 0 && (
        <ul class="earlier" aria-label="Earlier recordings">
          {earlier.map(({ id, title, steps, updated }) => (
            <li key={id}>
              <button type="button" class="open" onClick={() => onOpen(id)}>
                <span>{title || "Untitled"}</span>
                <span class="muted">
                  {count(steps, "step")}, {new Date(updated).toLocaleDateString()}
                </span>
              </button>
              <button type="button" onClick={() => send("remove", { id }).then(refresh)}>
                Delete
              </button>
            </li>
          ))}
        </ul>
      )}
    </main>
  );
}
