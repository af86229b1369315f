import type { JSX } from "preact";
import { type Problem, send } from "../../src/extension/messages.ts";
import { Icon } from "../shared/icon.tsx";

export function Notice({ message, origin }: Problem): JSX.Element {
  return (
    <div class="notice" role="alert">
      <Icon name="warning" />
      <p>{message}</p>
      {origin && (
        <button type="button" class="primary" onClick={() => send("askForAccess", { origin })}>
          Allow…
        </button>
      )}
    </div>
  );
}
