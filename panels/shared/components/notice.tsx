import type { ComponentChildren, JSX } from "preact";
import { send } from "../../../src/extension/messages.ts";
import type { TabError } from "../../../src/extension/tab-error.ts";
import { Icon } from "./icon.tsx";
import { IconButton } from "./icon-button.tsx";

interface Props extends TabError {
  children?: ComponentChildren;
  /** Adds a Dismiss button. */
  onClose?(): void;
}

export function Notice({ message, origin, children, onClose }: Props): JSX.Element {
  return (
    <div class="notice" role="alert">
      <Icon name="warning" />
      <p>{message}</p>
      {origin && (
        <button type="button" class="primary" onClick={() => send("askForAccess", { origin })}>
          Allow…
        </button>
      )}
      {children}
      {onClose && <IconButton icon="close" label="Dismiss" onClick={onClose} />}
    </div>
  );
}
