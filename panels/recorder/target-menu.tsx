import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { exportRecording, targets } from "../../src/export/index.ts";
import type { Settings } from "../../src/extension/settings.ts";
import type { Recording } from "../../src/recording/format.ts";
import { CopyButton } from "../shared/components/copy-button.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { TargetSelect } from "../shared/components/target-select.tsx";
import { count } from "../shared/count.ts";
import { exportOptions, targetOf } from "../shared/export-options.ts";

import { SHORT_RECORDING } from "./code/use-export.ts";

interface Props {
  recording: Recording;
  settings: Settings;
  onSettings(change: Settings): void;
}

/** Counting the warnings takes an export for each target, so it waits until the edits pause. */
const IDLE_MS = 500;

export function TargetMenu({ recording, settings, onSettings }: Props): JSX.Element {
  const chosen = targetOf(settings);
  const install = chosen.install.replaceAll(
    "MyAppWeb",
    () => exportOptions(settings).module ?? "MyAppWeb",
  );
  const [isActive, setActive] = useState(false);
  // In a long recording, counting would slow typing, so wait until the menu is hovered or focused.
  const isShort = recording.steps.length <= SHORT_RECORDING;
  const warnings = useWarningCounts(
    recording,
    settings,
    isActive ? 0 : isShort ? IDLE_MS : undefined,
  );
  const suffix = (name: string) =>
    warnings[name] === undefined ? undefined : ` (${count(warnings[name], "warning")})`;
  const popover = useRef<HTMLDivElement>(null);
  const close = () => popover.current?.hidePopover();
  // Devtools take Escape for their console drawer before the popover can close itself.
  useEffect(() => {
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Escape" || !popover.current?.matches(":popover-open")) return;
      event.stopPropagation();
      event.preventDefault();
      close();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, []);
  return (
    <>
      <TargetSelect
        id="target"
        label="Target"
        settings={settings}
        onSettings={onSettings}
        suffix={suffix}
        onActive={setActive}
      />
      <button type="button" id="show-setup" popovertarget="setup">
        Set-up
      </button>
      <div id="setup" popover="auto" ref={popover}>
        <div class="toolbar">
          <span>What your project needs for {chosen.label}</span>
          <span class="spacer" />
          <CopyButton text={install} />
          <IconButton id="close-setup" icon="close" label="Close" onClick={close} />
        </div>
        <pre>{install}</pre>
      </div>
    </>
  );
}

/** Counts each target's warnings after `wait` ms. Without `wait`, only clears the stale counts. */
function useWarningCounts(
  recording: Recording,
  settings: Settings,
  wait?: number,
): Record<string, number> {
  const [counts, setCounts] = useState<Record<string, number>>({});
  useEffect(() => {
    if (wait === undefined) return setCounts({});
    const waiting = targets.map(({ name }) => name);
    const countNext = () => {
      const target = waiting.shift();
      if (!target) return;
      // The other options cannot change the warnings, and may be half typed.
      const { testIdAttribute, project } = exportOptions(settings);
      const options = { target, testIdAttribute, project, suggestFor: [] };
      const { steps } = exportRecording(recording, options);
      const warned = steps.filter(({ state }) => state === "warning").length;
      setCounts((known) => ({ ...known, [target]: warned }));
      timer = setTimeout(countNext);
    };
    let timer = setTimeout(countNext, wait);
    return () => clearTimeout(timer);
  }, [recording, settings, wait]);
  return counts;
}
