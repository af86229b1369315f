import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import { Icon } from "../shared/icon.tsx";
import { useTab } from "../shared/use-tab.ts";
import { Toolbar } from "./toolbar.tsx";
import { Welcome } from "./welcome.tsx";
import { Workbench } from "./workbench.tsx";
import "./recorder.css";

export function Recorder({ tabId }: { tabId: number }): JSX.Element | null {
  const tab = useTab(tabId);
  const [asking, setAsking] = useState(false);
  const [failure, setFailure] = useState<string>();
  if (!tab) return null;

  const attempt = (work: Promise<unknown>) => {
    setFailure(undefined);
    work.catch((error: Error) => setFailure(error.message));
  };
  const record = (force = false) =>
    attempt(send("record", { tabId, force }).then((answer) => setAsking(answer === "typed-input")));
  const { recording, status } = tab;
  const problem = failure ? { message: failure } : tab.problem;
  const origin = tab.problem?.origin;

  return (
    <>
      <Toolbar
        tab={tab}
        onRecord={() => record()}
        onPause={() => attempt(send("pause", { tabId }))}
        onClear={() => attempt(send("clear", { tabId }))}
        onTitle={(title) => attempt(send("edit", { tabId, title }))}
      />
      {problem && (
        <div class="notice" role="alert">
          <Icon name="warning" />
          <p>{problem.message}</p>
          {origin && (
            <button
              type="button"
              class="primary"
              onClick={() => attempt(send("askForAccess", { origin }))}
            >
              Allow…
            </button>
          )}
        </div>
      )}
      {asking && (
        <div class="notice" role="alert">
          <Icon name="warning" />
          <p>Recording starts with a fresh load, as the test will. What you typed will be lost.</p>
          <button type="button" id="reload" class="primary" onClick={() => record(true)}>
            Reload and record
          </button>
          <button type="button" onClick={() => setAsking(false)}>
            Cancel
          </button>
        </div>
      )}
      {recording && status !== "empty" ? (
        <Workbench
          recording={recording}
          following={status === "recording"}
          onLoggedIn={(loggedIn) => attempt(send("edit", { tabId, loggedIn }))}
        />
      ) : (
        <Welcome onRecord={() => record()} />
      )}
    </>
  );
}
