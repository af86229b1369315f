import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { exportRecording, targets } from "../../src/export/index.ts";
import type { Recording } from "../../src/recording/format.ts";
import { CopyButton } from "../shared/copy-button.tsx";
import { download } from "../shared/download.ts";
import { Icon } from "../shared/icon.tsx";
import { type Settings, useSettings } from "../shared/use-settings.ts";
import { Code } from "./code.tsx";
import { Steps } from "./steps.tsx";

interface Props {
  recording: Recording;
  /** Keep the newest step in view. */
  following: boolean;
  onLoggedIn(loggedIn: boolean | undefined): void;
}

const STARTS = { "As recorded": undefined, "Logged in": true, "Logged out": false };

export function Workbench({ recording, following, onLoggedIn }: Props): JSX.Element {
  const [settings, changeSettings] = useSettings();
  const [selected, setSelected] = useState<number>();
  const target = targets.find(({ name }) => name === settings.target) ?? targets[0];
  const { exported, error } = useMemo(
    () => tryExport(recording, { target: target?.name, module: settings.module || undefined }),
    [recording, target, settings.module],
  );
  const verdicts = exported?.steps ?? [];
  const shown = selected ?? (following ? recording.steps.length - 1 : undefined);

  return (
    <main class="workbench">
      <Steps
        steps={recording.steps}
        verdicts={verdicts}
        selected={selected}
        shown={shown}
        onSelect={(index) => setSelected(index === selected ? undefined : index)}
      />
      <section class="pane" aria-label="Test code">
        <div class="toolbar">
          <select
            id="target"
            aria-label="Target"
            value={target?.name}
            onChange={({ currentTarget }) => changeSettings({ target: currentTarget.value })}
          >
            {targets.map(({ name, label }) => (
              <option key={name} value={name}>
                {label}
              </option>
            ))}
          </select>
          {target?.language === "elixir" && (
            <>
              <input
                id="module"
                aria-label="Your app's web module"
                title="Your app's web module"
                placeholder="MyAppWeb"
                spellcheck={false}
                value={settings.module ?? ""}
                onInput={({ currentTarget }) => changeSettings({ module: currentTarget.value })}
              />
              <select
                id="start"
                aria-label="How the test starts"
                title="How the test starts"
                onChange={({ currentTarget }) =>
                  onLoggedIn(STARTS[currentTarget.value as keyof typeof STARTS])
                }
              >
                {Object.entries(STARTS).map(([label, loggedIn]) => (
                  <option key={label} selected={loggedIn === recording.loggedIn}>
                    {label}
                  </option>
                ))}
              </select>
            </>
          )}
          <span class="spacer" />
          {exported && (
            <span>
              <CopyButton id="copy" text={exported.code} />
              <button
                type="button"
                id="download"
                onClick={() => download(exported.fileName, exported.code)}
              >
                <Icon name="download" />
                Download
              </button>
            </span>
          )}
        </div>
        {error && (
          <div class="notice" role="alert">
            <Icon name="warning" />
            <p>{error}</p>
          </div>
        )}
        <Code
          code={exported?.code ?? ""}
          language={target?.language ?? ""}
          marked={verdicts[selected ?? -1]?.lines}
          shown={verdicts[shown ?? -1]?.lines}
        />
      </section>
    </main>
  );
}

function tryExport(
  recording: Recording,
  options: Settings,
): { exported?: ReturnType<typeof exportRecording>; error?: string } {
  if (recording.steps.length === 0) return {};
  try {
    return { exported: exportRecording(recording, options) };
  } catch (error) {
    return { error: (error as Error).message };
  }
}
