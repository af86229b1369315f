import type { ComponentChildren, JSX } from "preact";
import { send, type TabError } from "../../../src/extension/messages.ts";
import { Icon } from "./icon.tsx";

export function Notice(props: TabError & { children?: ComponentChildren }): JSX.Element {
  const { message, origin, children } = props;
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
    </div>
  );
}
