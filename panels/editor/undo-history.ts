import { applyPatch, type Draft, diff, type Patch } from "../../src/recording/editing/patch.ts";
import { hasSameSteps } from "./same-steps.ts";

/** Undoes an edit with a patch, or a run of recorded steps by restoring the earlier draft. */
type UndoEntry = { patch: Patch; undoGroup?: string } | { beforeRun: Draft };

/** One recording's undo and redo stacks. It is immutable, so a change that fails can be dropped. */
export interface UndoHistory {
  undo: UndoEntry[];
  redo: UndoEntry[];
}

/** A change to make, and the history once it is made. */
export interface HistoryChange {
  from: Draft;
  to: Draft;
  history: UndoHistory;
  /** It undoes the run that may still be recording. */
  endsRun?: boolean;
}

export const NO_HISTORY: UndoHistory = { undo: [], redo: [] };

/** Consecutive edits of one `undoGroup` share an entry. */
export function afterEdit(
  history: UndoHistory,
  from: Draft,
  to: Draft,
  undoGroup?: string,
): HistoryChange {
  const last = history.undo.at(-1);
  const continues =
    undoGroup &&
    history.redo.length === 0 &&
    last &&
    "patch" in last &&
    last.undoGroup === undoGroup;
  const before = continues ? applyPatch(from.recording, last.patch) : from;
  const earlier = continues ? history.undo.slice(0, -1) : history.undo;
  return {
    from,
    to,
    history: { undo: [...earlier, { patch: diff(to, before), undoGroup }], redo: [] },
  };
}

export function afterRunStart(history: UndoHistory, beforeRun: Draft): UndoHistory {
  // Undo should not throw away a new recording's only run.
  if (beforeRun.recording.steps.length === 0 && history.undo.length === 0) return NO_HISTORY;
  return { undo: [...history.undo, { beforeRun }], redo: [] };
}

/** What Undo or Redo would do now, if anything. */
export function afterMove(
  history: UndoHistory,
  direction: "undo" | "redo",
  current: Draft,
): HistoryChange | undefined {
  const entry = history[direction].at(-1);
  if (!entry) return undefined;
  const rest = { ...history, [direction]: history[direction].slice(0, -1) };
  const endsRun = "beforeRun" in entry;
  const from = endsRun ? current : { ...current, trailingSteps: entry.patch.base.trailingSteps };
  const to = endsRun
    ? withoutRun(current, entry.beforeRun)
    : applyPatch(from.recording, entry.patch);
  if (endsRun && hasSameSteps(from.recording, to.recording)) {
    // The run recorded nothing, so skip to the next entry.
    const earlier = afterMove(rest, direction, current);
    return earlier && { ...earlier, endsRun };
  }
  const opposite = direction === "undo" ? "redo" : "undo";
  const reverse = { patch: diff(to, from) };
  return { from, to, endsRun, history: { ...rest, [opposite]: [...rest[opposite], reverse] } };
}

/** Restores only the steps and pages, since the title may have been edited after the run began. */
function withoutRun(current: Draft, { recording, trailingSteps }: Draft): Draft {
  const { steps, pages } = recording;
  return { recording: { ...current.recording, steps, pages }, trailingSteps };
}
