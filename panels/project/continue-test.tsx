import type { JSX } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { send } from "../../src/extension/messages.ts";
import type { Link } from "../../src/link/client.ts";
import { pause } from "../../src/session/pause.ts";
import { Icon } from "../shared/components/icon.tsx";
import { refreshStatus } from "./hooks/use-status.ts";
import { WithCode } from "./with-code.tsx";
import { ProjectContext } from "./with-project.tsx";

const LOAD_MS = 30_000;
const POLL_MS = 100;

interface Props {
  tabId: number;
  /** Called once the tab shows the page that the test left. */
  onReady(notes: string[]): void;
}

/** Chooses a test of the project, runs it, and takes the tab to where it ends. */
export function ContinueTest(props: Props): JSX.Element | null {
  const { link, status } = useContext(ProjectContext);
  return link && status?.facts?.endpoint ? <Chooser link={link} {...props} /> : null;
}

function Chooser({ link, tabId, onReady }: Props & { link: Link }): JSX.Element {
  const { assignOrigin } = useContext(ProjectContext);
  const [files, setFiles] = useState<string[]>([]);
  const [file, setFile] = useState("");
  const [points, setPoints] = useState<{ line: number; label: string }[]>([]);
  const [chosen, choose] = useState(0);
  const [running, setRunning] = useState<AbortController>();
  const [error, setError] = useState<string>();
  const fail = ({ message }: Error) => setError(message);

  useEffect(
    () => void link.call("testFiles", { target: "conn-test" }).then(setFiles, fail),
    [link],
  );
  useEffect(() => {
    let isCurrent = true;
    setPoints([]);
    setError(undefined);
    choose(0);
    if (file)
      link.call("startingPoints", { file }).then((all) => isCurrent && setPoints(all), fail);
    return () => {
      isCurrent = false;
    };
  }, [link, file]);

  async function start(line: number): Promise<void> {
    const controller = new AbortController();
    setError(undefined);
    setRunning(controller);
    try {
      const { url, notes } = await link.call("continueTest", { file, line }, controller);
      assignOrigin?.(new URL(url).origin);
      refreshStatus();
      await goTo(tabId, url);
      onReady(notes);
    } catch (failure) {
      if (!controller.signal.aborted) fail(failure as Error);
    }
    setRunning(undefined);
  }

  const point = points[chosen];
  return (
    <section id="continue" aria-labelledby="continue-title">
      <p id="continue-title">Or run one of your tests, and record on the data that it leaves.</p>
      <select
        id="continue-file"
        aria-label="Test file"
        value={file}
        disabled={Boolean(running)}
        onChange={({ currentTarget }) => setFile(currentTarget.value)}
      >
        <option value="">Choose a test file…</option>
        {files.map((path) => (
          <option key={path}>{path}</option>
        ))}
      </select>
      {point && (
        <>
          <select
            id="continue-point"
            aria-label="Test"
            value={chosen}
            disabled={Boolean(running)}
            onChange={({ currentTarget }) => choose(Number(currentTarget.value))}
          >
            {points.map(({ line, label }, index) => (
              <option key={line} value={index}>
                {label}
              </option>
            ))}
          </select>
          <button
            type="button"
            id="continue-test"
            onClick={() => (running ? running.abort() : start(point.line))}
          >
            <Icon name={running ? "stop" : "play"} />
            {running ? "Cancel" : "Continue this test"}
          </button>
        </>
      )}
      <p id="continue-status" role="status" class={error ? "result-failed" : "muted"}>
        <WithCode text={error ?? (running ? "Running the test…" : "")} />
      </p>
    </section>
  );
}

async function goTo(tabId: number, url: string): Promise<void> {
  await browser.devtools.inspectedWindow.eval(`location.href = ${JSON.stringify(url)}`);
  const deadline = Date.now() + LOAD_MS;
  while ((await send("origin", { tabId })) !== new URL(url).origin) {
    if (Date.now() > deadline) throw new Error(`Open ${url} in this tab, and start recording.`);
    await pause(POLL_MS);
  }
}
