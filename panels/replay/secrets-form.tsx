import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Secret } from "../../src/analysis/secrets.ts";

interface Props {
  secrets: Map<string, Secret>;
  onDone(values: Map<string, string>): void;
  onCancel(): void;
}

export function SecretsForm({ secrets, onDone, onCancel }: Props): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector("input")?.focus(), []);

  function submit(event: Event): void {
    event.preventDefault();
    const typed = new FormData(form.current ?? undefined);
    const values = [...secrets].map(([placeholder, { madeUp = "" }]): [string, string] => [
      placeholder,
      String(typed.get(placeholder)) || madeUp,
    ]);
    onDone(new Map(values));
  }

  return (
    <form ref={form} id="secrets" class="notice replay-bar" aria-label="Secrets" onSubmit={submit}>
      <p>The recording keeps no secrets. What you enter is used for this replay only.</p>
      {[...secrets].map(([placeholder, { name, madeUp }]) => (
        <label key={placeholder}>
          {name.replaceAll("_", " ")}
          <input
            type="password"
            name={placeholder}
            autocomplete="off"
            placeholder={madeUp}
            required={madeUp === undefined}
          />
        </label>
      ))}
      <button type="submit" class="primary">
        Replay
      </button>
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </form>
  );
}
