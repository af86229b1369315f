import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { WritablePlan } from "./hooks/use-save.ts";

interface Props {
  plan: WritablePlan;
  onConfirm(): void;
  onCancel(): void;
}

const LINE_CLASSES: Record<string, string> = { "+": "added", "-": "removed", "@": "muted" };

/** Shows how a save would change a file, and asks whether to. */
export function DiffDialog({ plan, onConfirm, onCancel }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  // The heading names the file, so the diff's own header is left out.
  const lines = plan.diff.slice(Math.max(0, plan.diff.search(/^@@/m))).trimEnd();

  return (
    <dialog
      id="diff"
      ref={dialog}
      aria-labelledby="diff-title"
      onClose={({ currentTarget }) => (currentTarget.returnValue ? onConfirm() : onCancel())}
      // Devtools would take Escape to open their console.
      onKeyDown={(event) => event.key === "Escape" && event.stopPropagation()}
    >
      <h1 id="diff-title">
        {plan.kind === "update" ? `Update “${plan.test}” in ` : `Add “${plan.test}” to `}
        <code>{plan.path}</code>
      </h1>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <pre tabIndex={0}>
        {lines.split("\n").map((line, at) => (
          <span key={at} class={LINE_CLASSES[line[0] ?? ""]}>{`${line}\n`}</span>
        ))}
      </pre>
      <div class="toolbar">
        <span class="spacer" />
        <button type="button" onClick={() => dialog.current?.close()}>
          Cancel
        </button>
        <button
          type="button"
          id="confirm-save"
          class="primary"
          autofocus
          onClick={() => dialog.current?.close("save")}
        >
          Save
        </button>
      </div>
    </dialog>
  );
}
