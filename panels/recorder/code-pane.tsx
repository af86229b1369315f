import type { ComponentChildren, JSX } from "preact";
import type { Settings } from "../../src/extension/settings.ts";
import { stepOnLine } from "../../src/plan/results.ts";
import type { Recording } from "../../src/recording/format.ts";
import { CopyButton } from "../shared/components/copy-button.tsx";
import { ErrorNotice } from "../shared/components/error-notice.tsx";
import { Icon } from "../shared/components/icon.tsx";
import { download } from "../shared/download.ts";
import { targetOf } from "../shared/export-options.ts";
import { BrowserOffer } from "./browser-offer.tsx";
import { Code } from "./code/code.tsx";
import type { Export } from "./code/use-export.ts";
import { TargetMenu } from "./target-menu.tsx";

interface Props extends Export {
  recording: Recording;
  settings: Settings;
  selected?: number;
  /** The step whose lines to keep in view. */
  shown?: number;
  onSelect(index: number): void;
  onSettings(change: Settings): void;
  onLoggedIn(loggedIn: boolean | undefined): void;
  /** Shown above the code. */
  children?: ComponentChildren;
}

const STARTS = { "As recorded": undefined, "Logged in": true, "Logged out": false };
const ASSERTIONS = {
  "Response text": "none",
  AssertHTML: "assert-html",
  HTMLAssertion: "html-assertion",
} as const;

export function CodePane(props: Props): JSX.Element {
  const { recording, exported, error, complete, settings, selected, shown } = props;
  const { name, language } = targetOf(settings);
  const results = exported?.steps ?? [];
  // A continued test already has its library and login, so hide those controls.
  const isOwnTest = !exported?.addition;

  function selectLine(line: number): void {
    const index = stepOnLine(results, line);
    if (index >= 0) props.onSelect(index);
  }

  return (
    <section class="pane code-pane" aria-label="Test code" aria-busy={Boolean(complete)}>
      <div class="toolbar">
        {isOwnTest && (
          <TargetMenu recording={recording} settings={settings} onSettings={props.onSettings} />
        )}
        {isOwnTest && language === "elixir" && (
          <select
            id="start"
            aria-label="How the test starts"
            title="How the test starts"
            onChange={({ currentTarget }) =>
              props.onLoggedIn(STARTS[currentTarget.value as keyof typeof STARTS])
            }
          >
            {Object.entries(STARTS).map(([label, loggedIn]) => (
              <option key={label} selected={loggedIn === recording.loggedIn}>
                {label}
              </option>
            ))}
          </select>
        )}
        {isOwnTest && name === "conn-test" && (
          <select
            id="assert-with"
            aria-label="Assert with"
            title="Assert with"
            onChange={({ currentTarget }) =>
              props.onSettings({
                assertions: ASSERTIONS[currentTarget.value as keyof typeof ASSERTIONS],
              })
            }
          >
            {Object.entries(ASSERTIONS).map(([label, library]) => (
              <option key={label} selected={library === (settings.assertions || "none")}>
                {label}
              </option>
            ))}
          </select>
        )}
        <span class="spacer" />
        {exported && (
          <span class="actions">
            <CopyButton id="copy" text={() => (complete?.() ?? exported).code} />
            <button
              type="button"
              id="download"
              onClick={() => {
                const { fileName, code } = complete?.() ?? exported;
                download(fileName, code);
              }}
            >
              <Icon name="download" />
              Download
            </button>
          </span>
        )}
      </div>
      {props.children}
      {error && <ErrorNotice message={error} />}
      {exported?.offer && <BrowserOffer offer={exported.offer} onSettings={props.onSettings} />}
      <Code
        code={exported?.code ?? ""}
        language={language}
        marked={results[selected ?? -1]?.lines}
        shown={results[shown ?? -1]?.lines}
        onLine={selectLine}
      />
    </section>
  );
}
