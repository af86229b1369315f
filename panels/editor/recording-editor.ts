import { send } from "../../src/extension/messages.ts";
import { type Draft, diff, withEdit } from "../../src/recording/editing/patch.ts";
import { type Recording, VERSION } from "../../src/recording/format.ts";
import type { Tab } from "../shared/watch-tab.ts";
import { hasSameSteps, reuseUnchanged } from "./same-steps.ts";
import {
  afterEdit,
  afterMove,
  afterRunStart,
  type HistoryChange,
  NO_HISTORY,
} from "./undo-history.ts";

const EMPTY: Draft = {
  recording: { version: VERSION, title: "", steps: [], pages: {} },
  trailingSteps: 0,
};

export interface EditorListener {
  onChange(): void;
  onFailure(error: Error): void;
}

/**
 * Edits one recording, with undo and redo. Each edit shows at once, and is sent to the background
 * in order. Edits carry the recording's id, so they never apply to another that the tab has opened.
 */
export class RecordingEditor {
  /** Counts the edits, including undo and redo. */
  revision = 0;
  /** Resolves once the edits so far are stored. */
  saved = Promise.resolve();
  #history = NO_HISTORY;
  /** What the background last reported. */
  #tab?: Tab;
  /** The stored recording, plus the edits that are not stored yet. */
  #draft = EMPTY;
  #pending = new Set<HistoryChange>();

  constructor(
    private tabId: number,
    private id: string,
    private listener: EditorListener,
  ) {}

  get recording(): Recording {
    return this.#draft.recording;
  }

  /** Applies the tab's latest state. `isReopened`: the tab showed another recording meanwhile. */
  update(tab: Tab, isReopened: boolean): void {
    const [last, before] = [this.#tab, this.#draft];
    this.#tab = tab;
    if (this.#pending.size === 0) this.#showStored();
    if (isReopened && !hasSameSteps(before.recording, this.recording)) {
      // It was changed in another tab, so the history no longer fits it.
      this.#history = NO_HISTORY;
    } else if (last && tab.runId !== undefined && tab.runId !== last.runId) {
      this.#history = afterRunStart(this.#history, before);
    }
  }

  /** Ignores `edited.title`: the title field saves itself, and has its own undo. */
  apply(edited: Recording, undoGroup?: string): void {
    const to = withEdit(this.#draft, { ...edited, title: this.recording.title });
    this.#store(afterEdit(this.#history, this.#draft, to, undoGroup));
  }

  /** Erases the recording from storage. Only the undo history still has it. */
  clear(): void {
    const { tabId, id } = this;
    this.#store(afterEdit(this.#history, this.#draft, EMPTY), () => send("clear", { tabId, id }));
  }

  /** The function that undoes or redoes, or undefined if that stack is empty. */
  move(direction: "undo" | "redo"): (() => void) | undefined {
    if (this.#history[direction].length === 0) return undefined;
    return () => {
      const change = afterMove(this.#history, direction, this.#draft);
      if (change) return this.#store(change);
      this.#history = { ...this.#history, [direction]: [] };
      this.listener.onChange();
    };
  }

  #store(change: HistoryChange, write = () => this.#sendPatch(change)): void {
    const historyBefore = this.#history;
    this.#history = change.history;
    this.#draft = change.to;
    this.#pending.add(change);
    this.revision++;
    this.listener.onChange();
    this.saved = this.saved.then(async () => {
      try {
        if (this.#pending.has(change)) await write();
      } catch (error) {
        // The edits after this one build on it, so they are dropped too.
        this.#pending.clear();
        this.#history = historyBefore;
        this.listener.onFailure(error as Error);
      }
      await this.#tab?.refresh();
      this.#pending.delete(change);
      if (this.#pending.size === 0) this.#showStored();
      this.listener.onChange();
    });
  }

  async #sendPatch({ from, to, endsRun }: HistoryChange): Promise<void> {
    if (endsRun && this.#tab?.status === "recording") await send("pause", { tabId: this.tabId });
    const patch = diff(from, to);
    const newPages = Object.entries(patch.pages).filter(([key]) => !from.recording.pages[key]);
    await send("patch", { id: this.id, patch: { ...patch, pages: Object.fromEntries(newPages) } });
  }

  #showStored(): void {
    const { recording = EMPTY.recording, trailingSteps = 0 } = this.#tab ?? {};
    this.#draft = { recording: reuseUnchanged(this.recording, recording), trailingSteps };
  }
}

/** One editor for each recording that the tab has shown, so that each has its own undo history. */
export class Editors {
  current?: RecordingEditor;
  #all = new Map<string, RecordingEditor>();

  constructor(
    private tabId: number,
    private listener: EditorListener,
  ) {}

  update(tab: Tab): void {
    const [id, last] = [tab.recordingId, this.current];
    this.current = undefined;
    if (id === undefined) return;
    this.current = this.#all.get(id) ?? new RecordingEditor(this.tabId, id, this.listener);
    this.#all.set(id, this.current);
    this.current.update(tab, this.current !== last);
  }
}
