import { useEffect } from "preact/hooks";
import type { Editor } from "./use-editor.ts";

/**
 * Ctrl+Z undoes an edit, and Ctrl+Shift+Z or Ctrl+Y redoes it (Command on macOS). A text field
 * outside the step editor keeps the browser's own undo.
 */
export function useUndoKeys({ undo, redo }: Editor): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      if (key !== "z" && key !== "y") return;
      const target = event.target as Element;
      const isTextField = target.matches("textarea, input:not([type=checkbox])");
      if (isTextField && !target.closest(".step-editor")) {
        // Chrome would cancel the key and pass it to devtools, which have a shortcut for it.
        event.stopPropagation();
        return;
      }
      event.preventDefault();
      (key === "y" || event.shiftKey ? redo : undo)?.();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, [undo, redo]);
}
