import type { JSX } from "preact";
import { targets } from "../../../src/export/index.ts";
import type { Settings } from "../../../src/extension/settings.ts";
import { targetOf } from "../export-options.ts";

interface Props {
  id: string;
  /** For a select that no `<label>` names. */
  label?: string;
  settings: Settings;
  onSettings(change: Settings): void;
  /** Text to put after a target's label. */
  suffix?(name: string): string | undefined;
  /** Reports whether the pointer or the focus is on the select. */
  onActive?(isActive: boolean): void;
}

export function TargetSelect(props: Props): JSX.Element {
  const { id, label, settings, onSettings, suffix, onActive } = props;
  const report = ({ currentTarget }: Event) =>
    onActive?.((currentTarget as Element).matches(":hover, :focus"));
  return (
    <select
      id={id}
      aria-label={label}
      value={targetOf(settings).name}
      onPointerEnter={report}
      onPointerLeave={report}
      onFocus={report}
      onBlur={report}
      onChange={({ currentTarget }) => onSettings({ target: currentTarget.value })}
    >
      {targets.map((target) => (
        <option key={target.name} value={target.name}>
          {target.label}
          {suffix?.(target.name)}
        </option>
      ))}
    </select>
  );
}
