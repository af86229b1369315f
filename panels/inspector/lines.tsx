import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Inspection } from "../../src/capture/picker/report.ts";
import { type Readiness, readyLines } from "../../src/extension/inspector/ready-lines.ts";
import { CopyButton } from "../shared/components/copy-button.tsx";
import { ErrorNotice } from "../shared/components/error-notice.tsx";
import { Highlighted } from "../shared/components/highlighted.tsx";
import { Icon } from "../shared/components/icon.tsx";
import { TargetSelect } from "../shared/components/target-select.tsx";
import { exportOptions, targetOf } from "../shared/export-options.ts";
import { useSettings } from "../shared/hooks/use-settings.ts";
import { useSource } from "./use-source.ts";

const PRESENCE: Record<Readiness["presence"], string> = {
  server: "In the HTML that the server sent.",
  browser: "This element exists only in the browser. A test without a browser will not see it.",
  layout: "This element is outside the LiveView, so a LiveView test will not see it.",
  frame: "This element is in a frame. A test without a browser must visit the frame's own page.",
  unknown:
    "Not compared with the server's HTML, so a script may have added it. Record a step to find out.",
};

/** Whether a test will see the element, and code that acts on it. */
export function Lines({
  tabId,
  inspection,
}: {
  tabId: number;
  inspection: Inspection;
}): JSX.Element {
  const [settings, changeSettings] = useSettings();
  const { target, testIdAttribute } = exportOptions(settings);
  const { source, failure, askServer } = useSource(tabId, inspection);
  const { presence, lines, error } = useMemo((): Partial<Readiness> & { error?: string } => {
    try {
      return source ? readyLines(inspection, source, { target, testIdAttribute }) : {};
    } catch (error) {
      return { error: (error as Error).message };
    }
  }, [inspection, source, target, testIdAttribute]);
  const problem = failure ?? error;

  return (
    <section>
      {presence && (
        <div id="presence" class="notice" data-presence={presence}>
          <Icon
            name={presence === "server" ? "proven" : presence === "unknown" ? "skipped" : "warning"}
          />
          <p>{PRESENCE[presence]}</p>
          {presence === "unknown" && askServer && (
            <button
              type="button"
              id="compare"
              title="Requests this page once more"
              onClick={askServer}
            >
              Compare
            </button>
          )}
        </div>
      )}
      {problem && <ErrorNotice message={problem} />}
      <h2>
        <label for="line-target">Lines for</label>
        <TargetSelect id="line-target" settings={settings} onSettings={changeSettings} />
      </h2>
      <ul id="lines" class="rows">
        {lines?.map(({ verb, code, state, reason }) => (
          <li key={verb} data-verb={verb} data-state={state}>
            {code && (
              <>
                <code>
                  <Highlighted code={code} language={targetOf(settings).language} />
                </code>
                <CopyButton text={code} />
              </>
            )}
            {state !== "proven" && (
              <p>
                <span class={`chip chip-${state}`}>{code ? state : `no ${verb}`}</span>
                {reason}
              </p>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
