import { useEffect, useRef, useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import type { Recording } from "../../src/recording/format.ts";
import type { Tab } from "../shared/hooks/use-tab.ts";
import { useShared } from "./use-shared.ts";

export interface Editor {
  /** With the edits that are still on their way to storage. */
  recording?: Recording;
  /** Edits of one `burst`, such as the keystrokes in a field, are undone together. */
  apply(edited: Recording, burst?: string): void;
  /** Makes the next change undoable, though it comes from elsewhere. */
  remember(): void;
  /** Counts the edits, undo and redo among them. */
  revision: number;
  /** Resolves once the edits so far are stored. */
  saved(): Promise<void>;
  undo?(): void;
  redo?(): void;
}

interface History {
  past: Recording[];
  future: Recording[];
  burst?: string;
}

/** Edits a tab's recording, with undo and redo. Each edit shows at once and is stored in turn. */
export function useEditor(tabId: number, tab: Tab, onFailure: (error: Error) => void): Editor {
  const [history, setHistory] = useState<History>({ past: [], future: [] });
  const [unsaved, setUnsaved] = useState<Recording>();
  const saving = useRef({ count: 0, revision: 0, queue: Promise.resolve() });
  const recording = useShared(unsaved ?? tab.recording);

  // Another recording was opened. After Clear there is none, and Undo must still work.
  const opened = useRef(tab.recordingId);
  useEffect(() => {
    const switched = opened.current && tab.recordingId && opened.current !== tab.recordingId;
    if (switched) setHistory({ past: [], future: [] });
    opened.current = tab.recordingId;
  }, [tab.recordingId]);

  function store(edited: Recording): void {
    const pages = Object.entries(edited.pages).filter(([key]) => !recording?.pages[key]);
    const replaced = recording?.steps.length ?? 0;
    const change = { tabId, steps: edited.steps, replaced, pages: Object.fromEntries(pages) };
    const state = saving.current;
    state.count++;
    state.revision++;
    setUnsaved(edited);
    state.queue = state.queue
      .then(() => send("replace", change))
      .then(() => (recording ? undefined : send("edit", { tabId, title: edited.title })))
      .then(tab.refresh)
      .catch(onFailure)
      .then(() => void (--state.count === 0 && setUnsaved(undefined)));
  }

  function travel(from: "past" | "future", to: "past" | "future"): (() => void) | undefined {
    const destination = history[from].at(-1);
    if (!destination) return undefined;
    return () => {
      const here = recording ?? { ...destination, steps: [], pages: {} };
      const moved = { [from]: history[from].slice(0, -1), [to]: [...history[to], here] };
      setHistory({ past: [], future: [], ...moved });
      store(destination);
    };
  }

  function remember(burst?: string): void {
    if (!recording || (burst && burst === history.burst)) return;
    setHistory({ past: [...history.past, recording], future: [], burst });
  }

  return {
    recording,
    revision: saving.current.revision,
    saved: () => saving.current.queue,
    remember: () => remember(),
    apply(edited, burst) {
      remember(burst);
      store(edited);
    },
    undo: travel("past", "future"),
    redo: travel("future", "past"),
  };
}
