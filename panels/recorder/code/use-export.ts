import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type ExportResult, exportRecording } from "../../../src/export/index.ts";
import type { Settings } from "../../../src/extension/settings.ts";
import type { Recording } from "../../../src/recording/format.ts";
import { exportOptions } from "../../shared/export-options.ts";
import { rewriteStep } from "./rewrite-step.ts";

/** Up to this many steps, a full export is fast enough to run on each keystroke. */
export const SHORT_RECORDING = 100;
const TYPING_PAUSE_MS = 400;

export interface Export {
  exported?: ExportResult;
  error?: string;
  /** Runs the full export. Present only while just the selected step's lines are up to date. */
  complete?(): ExportResult;
}

/**
 * The recording's export. In a long recording, each key rewrites only its step's lines, and the
 * whole export follows when the typing pauses or the field is left.
 */
export function useExport(recording: Recording, settings: Settings, selected?: number): Export {
  const [completions, setCompletions] = useState(0);
  // A new object whenever something other than an edit calls for an export.
  const options = useMemo(
    () => ({ ...exportOptions(settings), suggestFor: selected === undefined ? [] : [selected] }),
    [settings, selected, completions],
  );
  const last = useRef<Export & { recording: Recording; options: object }>(undefined);

  const result = useMemo((): Export => {
    if (recording.steps.length === 0) return {};
    const complete = () => exportRecording(recording, options);
    const { exported, recording: before } = last.current ?? {};
    const isQuick =
      recording.steps.length > SHORT_RECORDING && last.current?.options === options && isTyping();
    try {
      if (isQuick && exported && before && selected !== undefined) {
        const rewritten = rewriteStep(exported, selected, [before, recording], options);
        if (rewritten) return { exported: rewritten, complete };
      }
      return { exported: complete() };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }, [recording, options]);
  last.current = { ...result, recording, options };

  useEffect(() => {
    if (!result.complete) return;
    const finish = () => setCompletions((count) => count + 1);
    const timer = setTimeout(finish, isTyping() ? TYPING_PAUSE_MS : 0);
    addEventListener("focusout", finish);
    return () => {
      clearTimeout(timer);
      removeEventListener("focusout", finish);
    };
  }, [result]);
  return result;
}

function isTyping(): boolean {
  return document.activeElement?.matches(".step-editor :is(textarea, input:not([type]))") ?? false;
}
