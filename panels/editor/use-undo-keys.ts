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
      // Chrome listens on the document, cancels the key and passes it on to devtools.
      event.stopPropagation();
      if (isTextField && !target.closest(".step-editor")) return;
      event.preventDefault();
      (key === "y" || event.shiftKey ? redo : undo)?.();
    };
    const root = document.documentElement;
    root.addEventListener("keydown", onKey);
    return () => root.removeEventListener("keydown", onKey);
  }, [undo, redo]);
}
