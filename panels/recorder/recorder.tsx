import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import { useEditor } from "../editor/use-editor.ts";
import { useUndoKeys } from "../editor/use-undo-keys.ts";
import { Library } from "../library/library.tsx";
import { ReplayBar } from "../replay/bar.tsx";
import { useReplay } from "../replay/use-replay.ts";
import { SettingsForm } from "../settings/settings-form.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { Notice } from "../shared/components/notice.tsx";
import { type Tab, useTab } from "../shared/hooks/use-tab.ts";
import { type Screen, Toolbar } from "./toolbar.tsx";
import { Welcome } from "./welcome.tsx";
import { Workbench } from "./workbench.tsx";
import "./recorder.css";

const WILL_RELOAD =
  "Recording starts with a fresh load, as the test will. What you typed will be lost.";

export function Recorder({ tabId }: { tabId: number }): JSX.Element | null {
  const tab = useTab(tabId);
  return tab ? <Screens tabId={tabId} tab={tab} /> : null;
}

function Screens({ tabId, tab }: { tabId: number; tab: Tab }): JSX.Element {
  const [screen, setScreen] = useState<Screen>("steps");
  const [asking, setAsking] = useState<{ after?: number }>();
  const [failure, setFailure] = useState<string>();
  const fail = (error: Error) => setFailure(error.message);
  const editor = useEditor(tabId, tab, fail);
  useUndoKeys(editor);
  const replay = useReplay(tabId, tab, editor, setFailure);
  const [notes, setNotes] = useState<string[]>([]);

  function attempt(work: Promise<unknown>): void {
    setFailure(undefined);
    work.catch(fail);
  }

  async function record(after?: number, force = false): Promise<void> {
    setScreen("steps");
    await replay.prepareToRecord(after ?? editor.recording?.steps.length ?? 0);
    if (!force && tab.status === "paused") editor.remember();
    if (tab.status === "recording") await send("pause", { tabId });
    const answer = await send("record", { tabId, after, force });
    setAsking(answer === "typed-input" ? { after } : undefined);
  }

  const problem = failure ? { message: failure } : tab.error;
  const hasSteps = tab.status === "recording" || Boolean(editor.recording?.steps.length);
  return (
    <>
      <Toolbar
        tab={tab}
        editor={editor}
        screen={screen}
        onScreen={setScreen}
        onRecord={() => attempt(record())}
        onPause={() => attempt(send("pause", { tabId }))}
        onClear={() => {
          editor.remember();
          attempt(send("clear", { tabId }));
        }}
        onTitle={(title) => attempt(send("edit", { tabId, title }))}
      />
      {problem && <Notice {...problem} />}
      {asking && (
        <Notice message={WILL_RELOAD}>
          <button
            type="button"
            id="reload"
            class="primary"
            onClick={() => attempt(record(asking.after, true))}
          >
            Reload and record
          </button>
          <button type="button" onClick={() => setAsking(undefined)}>
            Cancel
          </button>
        </Notice>
      )}
      {notes.length > 0 && (
        <Notice message={notes.join("\n")}>
          <IconButton icon="close" label="Dismiss" onClick={() => setNotes([])} />
        </Notice>
      )}
      {screen === "steps" && editor.recording && tab.status === "paused" && (
        <ReplayBar
          replay={replay}
          recording={editor.recording}
          onRecordAfter={(count) => attempt(record(count))}
        />
      )}
      {screen === "settings" && <SettingsForm />}
      {screen === "library" && (
        <Library
          tabId={tabId}
          attempt={attempt}
          onOpened={(told) => {
            setNotes(told);
            return tab.refresh().then(() => setScreen("steps"));
          }}
        />
      )}
      {screen === "steps" &&
        (editor.recording && hasSteps ? (
          <Workbench
            key={tab.recordingId}
            tabId={tabId}
            tab={tab}
            recording={editor.recording}
            replay={replay}
            onEdit={editor.apply}
            onRecordAfter={(count) => attempt(record(count))}
            onLoggedIn={(loggedIn) => attempt(send("edit", { tabId, loggedIn }))}
          />
        ) : (
          <Welcome onRecord={() => attempt(record())} onLibrary={() => setScreen("library")} />
        ))}
    </>
  );
}
