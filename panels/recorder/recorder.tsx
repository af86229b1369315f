import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import { type Editor, useEditor } from "../editor/use-editor.ts";
import { useUndoKeys } from "../editor/use-undo-keys.ts";
import { Library } from "../library/library.tsx";
import { ContinueTest } from "../project/continue-test.tsx";
import { TestData, useDataReset } from "../project/test-data.tsx";
import { ReplayBar } from "../replay/bar.tsx";
import { useReplay } from "../replay/use-replay.ts";
import { SettingsForm } from "../settings/settings-form.tsx";
import { Notice } from "../shared/components/notice.tsx";
import type { Tab } from "../shared/watch-tab.ts";
import { Confirm, type Question } from "./confirm.tsx";
import { type Screen, Toolbar } from "./toolbar.tsx";
import { Welcome } from "./welcome.tsx";
import { Workbench } from "./workbench.tsx";
import "./recorder.css";

const WILL_RELOAD =
  "Recording starts by reloading the page, as the test will. What you typed will be lost.";
const WILL_STOP = "This tab is still recording. If you stop, its steps stay under Recordings.";
const WILL_STOP_AND_DELETE = "This tab is still recording this. Deleting it stops the recording.";

export function Recorder({ tabId }: { tabId: number }): JSX.Element | null {
  const [failure, setFailure] = useState<string>();
  const [tab, editor] = useEditor(tabId, (error) => setFailure(error.message));
  return tab ? <Screens {...{ tabId, tab, editor, failure, setFailure }} /> : null;
}

interface Props {
  tabId: number;
  tab: Tab;
  editor: Editor;
  /** Why the user's last action failed. */
  failure?: string;
  setFailure(message?: string): void;
}

function Screens({ tabId, tab, editor, failure, setFailure }: Props): JSX.Element {
  const [screen, setScreen] = useState<Screen>("steps");
  const [question, setQuestion] = useState<Question>();
  const [notes, setNotes] = useState<string[]>([]);
  useUndoKeys(editor);
  const replay = useReplay(tabId, tab, editor, setFailure);
  const resetData = useDataReset();
  const isRecording = tab.status === "recording";

  function show(next: Screen): void {
    setScreen(next);
    setQuestion(undefined);
  }

  /** Shows the error if `work` fails. */
  function attempt(work: Promise<unknown>): Promise<unknown> {
    setFailure(undefined);
    return work.catch((error: Error) => setFailure(error.message));
  }

  async function pause(): Promise<void> {
    await send("pause", { tabId });
    await tab.refresh();
  }

  async function record(after?: number, force = false): Promise<void> {
    show("steps");
    await replay.prepareToRecord(after ?? editor.recording?.steps.length ?? 0);
    await editor.saved();
    if (isRecording) await pause();
    if (!editor.recording?.steps.length) await resetData();
    if ((await send("record", { tabId, after, force })) !== "typed-input") return;
    const run = () => record(after, true);
    setQuestion({ message: WILL_RELOAD, id: "reload", answer: "Reload and record", run });
  }

  /** Runs `work`, which takes the recording out of this tab. Asks first if the tab is recording. */
  function leaveRecording(message: string, answer: string, work: () => Promise<void>): void {
    const run = async () => {
      await editor.saved();
      if (isRecording) await pause();
      await work();
    };
    if (isRecording) setQuestion({ message, id: "stop-recording", answer, run });
    else void attempt(run());
  }

  function open(id?: string, importNotes: string[] = []): void {
    if (id !== undefined && id === tab.recordingId) show("steps");
    else {
      leaveRecording(WILL_STOP, id ? "Stop and open" : "Stop and start a new one", async () => {
        await send("open", { tabId, id });
        setNotes(importNotes);
        await tab.refresh();
        show("steps");
      });
    }
  }

  function remove(id: string): void {
    const work = () => send("remove", { id });
    if (id === tab.recordingId) leaveRecording(WILL_STOP_AND_DELETE, "Stop and delete", work);
    else void attempt(work());
  }

  const hasSteps = isRecording || Boolean(editor.recording?.steps.length);
  return (
    <>
      <Toolbar
        tab={tab}
        editor={editor}
        screen={screen}
        onScreen={show}
        onRecord={() => attempt(record())}
        onPause={() => attempt(pause())}
        onTitle={(title) => attempt(send("setTitle", { tabId, title }))}
      />
      {failure && <Notice message={failure} onClose={() => setFailure(undefined)} />}
      {tab.error && (
        <Notice {...tab.error} onClose={() => attempt(send("dismissError", { tabId }))} />
      )}
      {question && (
        <Confirm question={question} attempt={attempt} onClose={() => setQuestion(undefined)} />
      )}
      {notes.length > 0 && <Notice message={notes.join("\n")} onClose={() => setNotes([])} />}
      {screen === "steps" && editor.recording && tab.status === "paused" && (
        <ReplayBar
          replay={replay}
          recording={editor.recording}
          onRecordAfter={(count) => attempt(record(count))}
        />
      )}
      {screen === "steps" && <TestData recording={editor.recording} />}
      {screen === "settings" && <SettingsForm />}
      {screen === "library" && (
        <Library openId={tab.recordingId} attempt={attempt} onOpen={open} onDelete={remove} />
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
          />
        ) : (
          <Welcome onRecord={() => attempt(record())} onLibrary={() => show("library")}>
            <ContinueTest
              tabId={tabId}
              onReady={(told) => {
                setNotes(told);
                void attempt(record(undefined, true));
              }}
            />
          </Welcome>
        ))}
    </>
  );
}
