import { useEffect } from "preact/hooks";
import type { Editor } from "./use-editor.ts";

/** Control or Command with Z undoes, and with Shift or Y redoes. A text field keeps its own. */
export function useUndoKeys({ undo, redo }: Editor): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
      const typing = (event.target as Element).matches("textarea, input:not([type=checkbox])");
      if (typing || (key !== "z" && key !== "y")) return;
      event.preventDefault();
      (key === "y" || event.shiftKey ? redo : undo)?.();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, [undo, redo]);
}
