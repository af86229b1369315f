import { useEffect, useMemo, useState } from "preact/hooks";
import type { Recording } from "../../src/recording/format.ts";
import { type Tab, watchTab } from "../shared/watch-tab.ts";
import { Editors } from "./recording-editor.ts";

export interface Editor {
  /** With the edits that are still on their way to storage. */
  recording?: Recording;
  /**
   * Consecutive edits with the same `undoGroup`, such as keystrokes in a field, are undone
   * together.
   */
  apply(edited: Recording, undoGroup?: string): void;
  clear(): void;
  /** Counts the edits, including undo and redo. */
  revision: number;
  /** Resolves once the edits so far are stored. */
  saved(): Promise<void>;
  undo?(): void;
  redo?(): void;
}

/** The tab's state, which is undefined until it has been read, and the editor of its recording. */
export function useEditor(
  tabId: number,
  onFailure: (error: Error) => void,
): [Tab | undefined, Editor] {
  const [tab, setTab] = useState<Tab>();
  const [, render] = useState({});
  const editors = useMemo(
    () => new Editors(tabId, { onChange: () => render({}), onFailure }),
    [tabId],
  );
  useEffect(
    () =>
      watchTab(tabId, (state) => {
        editors.update(state);
        setTab(state);
      }),
    [editors],
  );

  const { current } = editors;
  const editor: Editor = {
    recording: current?.recording,
    revision: current?.revision ?? 0,
    apply: (edited, undoGroup) => current?.apply(edited, undoGroup),
    clear: () => current?.clear(),
    saved: async () => current?.saved,
    undo: current?.move("undo"),
    redo: current?.move("redo"),
  };
  return [tab, editor];
}
