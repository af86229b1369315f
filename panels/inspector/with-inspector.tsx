import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "../shared/components/icon.tsx";
import { Inspector } from "./inspector.tsx";

/** The panel's content, with the inspector in a drawer at its side. */
export function WithInspector(props: { tabId: number; children: ComponentChildren }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <div class="with-inspector">
      <div class="beside">{props.children}</div>
      {open && <Inspector tabId={props.tabId} place="panel" />}
      <div class="rail">
        <button type="button" id="inspect" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Icon name="pick" />
          Inspector
        </button>
      </div>
    </div>
  );
}
